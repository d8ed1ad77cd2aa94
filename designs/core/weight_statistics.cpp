#include "tdesign/designs/core/weight_statistics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tdesign/designs/errors.hpp"
#include "tdesign/harmonics/extended.hpp"

namespace tdesign {

WeightStatistics::WeightStatistics(std::span<const double> weights)
    : count(static_cast<double>(weights.size())) {
  if (weights.empty()) return;
  Extended total = 0;
  least = most = weights[0];
  for (const double weight : weights) {
    total += weight;
    absolute_sum += std::abs(weight);
    least = std::min(least, weight);
    most = std::max(most, weight);
    negative += weight < 0 ? 1 : 0;
  }
  sum = narrowed(total);
}

bool WeightStatistics::scalable() const {
  return std::isfinite(absolute_sum) && std::isnormal(sum / count) && sum > 1e-9 * absolute_sum;
}

bool WeightStatistics::has_usual_sum(double tolerance) const {
  const auto near = [&](double total) { return std::abs(sum / total - 1) <= tolerance; };
  return near(1) || near(4 * std::numbers::pi) || near(count);
}

void check_weights(std::span<const double> weights, std::size_t count) {
  if (weights.size() != count)
    throw InputError(fmt::format("there are {} weights for {} points", weights.size(), count));
  for (std::size_t i = 0; i < count; ++i) {
    if (!std::isfinite(weights[i]))
      throw InputError(fmt::format("weight {} is not a finite number", i + 1));
  }
  if (const WeightStatistics all(weights); !all.scalable())
    throw InputError(fmt::format("the weights need a positive sum, not {:.3g}", all.sum));
}

std::vector<double> relative_weights(std::span<const double> weights) {
  const WeightStatistics all(weights);
  const double mean = all.sum / all.count;
  std::vector<double> relative(weights.begin(), weights.end());
  for (double& weight : relative) weight /= mean;
  return relative;
}

}  // namespace tdesign
