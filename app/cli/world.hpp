#pragma once

#include <memory>

#include "tdesign/harmonics/team.hpp"

namespace tdesign::cli {

/// The processes that the program was started as. The build links world_mpi.cpp or
/// world_serial.cpp.
class World : public Team {
 public:
  /// Throws InputError if the processes cannot do the work.
  virtual void check() const {}

  /// Ends the other processes, which may be waiting for this one.
  virtual void abort(int /*status*/) const {}
};

/// Throws InputError if several processes were launched and this build cannot join them.
std::unique_ptr<World> join_world();

}  // namespace tdesign::cli
