// Facts about a list of quadrature weights.
#pragma once

#include <span>
#include <vector>

namespace tdesign {

struct WeightStatistics {
  explicit WeightStatistics(std::span<const double> weights);

  /// Whether the weights can be scaled to a sum of 1.
  bool scalable() const;

  /// Whether they differ by no more than rounding to `step`, or the arithmetic, accounts for.
  bool equal(double step = 0) const;

  /// Whether they add up to 1, 4 pi or their number, to this relative tolerance.
  bool has_usual_sum(double tolerance) const;

  double count, sum = 0, absolute_sum = 0, least = 0, most = 0;
  std::size_t negative = 0;
};

/// Throws InputError unless there are `count` weights, finite and scalable.
void check_weights(std::span<const double> weights, std::size_t count);

/// The weights scaled to a mean of 1.
std::vector<double> relative_weights(std::span<const double> weights);

}  // namespace tdesign
