#include "tdesign/designs/io/meaning/weight_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/images.hpp"

namespace tdesign {

bool has_weight_sum(const Table& table, std::size_t column) {
  return WeightStatistics(table.column(column)).has_usual_sum(1e-3);
}

bool could_be_weights(std::span<const double> values) {
  const WeightStatistics all(values);
  if (values.empty() || all.equal()) return false;
  return !std::ranges::all_of(values, [](double v) { return v == std::floor(v); }) ||
         (all.least > 0 && all.most - all.least + 1 != all.count);
}

void take_weights(const Table& table, const std::string& name, bool axes, PointSet& set) {
  std::vector<double> weights = table.values;
  double step = table.resolution(std::array<std::size_t, 1>{0});
  // Equal weights all round the same way. Very short numbers are more likely exact than rounded.
  const auto has_usual_sum = [&](const WeightStatistics& all) {
    return all.has_usual_sum(1e-6 + std::min(0.5 * step * all.count / all.sum, 0.02));
  };
  const bool sum_fits = has_usual_sum(WeightStatistics(weights));
  if (axes) {
    // The weights of half a sphere may add up to the whole, or to its half.
    if (sum_fits) {
      for (double& weight : weights) weight /= 2;
    }
    weights.resize(2 * table.rows);
    std::copy_n(weights.begin(), table.rows,
                weights.begin() + static_cast<std::ptrdiff_t>(table.rows));
  }
  if (const auto& sizes = set.orbit_sizes; sizes.size() == weights.size()) {
    const WeightStatistics rows(weights);
    const double tolerance = 1e-6 + std::min(0.5 * step * rows.count / std::abs(rows.sum), 0.02);
    if (are_whole_weights(weights, sizes, tolerance)) {
      for (std::size_t row = 0; row < sizes.size(); ++row)
        weights[row] /= static_cast<double>(sizes[row]);
      step /= static_cast<double>(std::ranges::min(sizes));
      set.reading += ", with the weights of whole orbits";
    }
    weights = for_each_point(weights, sizes);
  }
  const WeightStatistics all(weights);
  set.weights.clear();
  set.dropped_weights.clear();
  if (!all.scalable()) {
    set.warnings.push_back(
        fmt::format("{} is left out: its sum is {:.6g}, so it cannot hold weights", name, all.sum));
    set.dropped_weights = std::move(weights);
    return;
  }
  if (!sum_fits && !has_usual_sum(all)) {
    set.warnings.push_back(fmt::format(
        "the sum of the weights is {:.9g}, which is none of 1, 4 pi and N ({:.6g} times 4 pi); "
        "they are scaled to fit",
        all.sum, all.sum / (4 * std::numbers::pi)));
  }
  if (all.negative > 0)
    set.warnings.push_back(fmt::format("{} of the weights are negative", all.negative));
  if (all.least == all.most) return;
  (all.equal(step) ? set.dropped_weights : set.weights) = std::move(weights);
  set.weight_error = std::min(step * all.count / all.sum, 0.1) / std::sqrt(12.0);
}

}  // namespace tdesign
