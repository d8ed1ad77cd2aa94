// How a proof reports its progress, and how it ends early.
#pragma once

#include <stdexcept>
#include <string_view>

#include "tdesign/lib/dense/matrix.hpp"

namespace tdesign {

/// Gives the Pace of a named stage, which throws if the user interrupts.
using Stages = std::function<Pace(std::string_view stage)>;

/// A step of a proof has failed, for this reason.
class NotProved : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tdesign
