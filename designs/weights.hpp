// Exact weights for given points.
#pragma once

#include "tdesign/designs/generate.hpp"

namespace tdesign {

struct WeightsOptions {
  int degree = 0;
  double tolerance = default_tolerance;  ///< The largest residual of an exact rule.
  int threads = 0;                       ///< Zero takes the cores that the process may use.
  /// Called on the calling thread after each step. Return false to interrupt.
  std::function<bool(const Progress&)> progress;
  double coordinate_error = 0;  ///< The rounding that read() reports, to explain a failure.
  /// The largest allowed ratio of the sum of |w| to the sum of w. It is the factor by which
  /// negative weights magnify errors in the data.
  double max_gain = 2;
};

/// The points allow no exact weights for the degree. best() is the rule of the highest degree that
/// they do allow, with equal weights if that is 0.
class NoWeightsError : public NoDesignError {
 public:
  NoWeightsError(const std::string& message, Design best, int degree)
      : NoDesignError(message, std::move(best)), highest_degree(degree) {}
  int highest_degree;
};

/// A verified rule on these unit vectors: of all exact weights, those nearest to equal in the sum
/// of squares. Some may be negative, within `max_gain`. Throws NoWeightsError, InputError or
/// MemoryError, and NoDesignError if it is interrupted.
Design exact_weights(std::span<const Vec3> points, const WeightsOptions& options);

}  // namespace tdesign
