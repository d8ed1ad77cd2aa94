// Facts about a list of quadrature weights.
#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace tdesign {

struct WeightStatistics {
  explicit WeightStatistics(std::span<const double> weights);

  /// Whether the weights can be scaled to a sum of 1.
  bool scalable() const;

  /// Whether they differ by no more than the last bits of the arithmetic.
  bool equal() const { return most - least <= 1e-14 * std::abs(sum) / count; }

  /// Whether they add up to 1, 4 pi or their number, to this relative tolerance.
  bool has_usual_sum(double tolerance) const;

  double count, sum = 0, absolute_sum = 0, least = 0, most = 0;
  std::size_t negative = 0;
};

/// Whether these weights make a set a rule. An empty list stands for equal ones.
inline bool are_unequal(std::span<const double> weights) {
  return !weights.empty() && !WeightStatistics(weights).equal();
}

/// Throws InputError unless there are `count` weights, finite and scalable.
void check_weights(std::span<const double> weights, std::size_t count);

/// The weights scaled to a mean of 1.
std::vector<double> relative_weights(std::span<const double> weights);

}  // namespace tdesign
