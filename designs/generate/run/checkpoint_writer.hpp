// When a run saves its checkpoints.
#pragma once

#include "tdesign/designs/generate/plan/plan.hpp"

namespace tdesign {

class CheckpointWriter {
 public:
  /// Does nothing unless the options name a checkpoint and this is rank 0.
  CheckpointWriter(const Plan& plan, const Monitor& monitor)
      : plan_(plan), options_(plan.request), monitor_(monitor) {}

  void save(const Solution& solution);

  /// A failure leaves the last checkpoint in place and the run going.
  void save_if_possible(const Solution& solution);

  /// The same once the interval has passed, and for no more than a twentieth of the time. All ranks
  /// call it together, and then all or none ask for the solution.
  void save_if_due(const Monitor::Best& solution);

  /// The message of the last failure that was passed over, or nothing.
  const std::string& failure() const { return failure_; }

 private:
  const Plan& plan_;
  const Request& options_;
  const Monitor& monitor_;
  double due_ = 0;
  std::string failure_;
};

}  // namespace tdesign
