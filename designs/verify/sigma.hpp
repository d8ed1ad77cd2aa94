// The least singular value of the (t+1)^2-by-N basis matrix Y.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "tdesign/designs/design.hpp"

namespace tdesign {

struct Sigma {
  std::optional<double> value;  ///< Zero for a matrix that is singular to working precision.
  SigmaStatus status = SigmaStatus::skipped;
};

/// Takes the best route that fits in memory, and whose modelled processor `seconds` are within
/// those given, which may be infinite. The clock plays no part. `proceed` is asked between steps,
/// and may end the work early.
Sigma least_singular_value(std::span<const Vec3> points, int degree, double seconds,
                           const std::function<bool()>& proceed = {});

}  // namespace tdesign
