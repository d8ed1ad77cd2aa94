#include "tdesign/designs/expansion/analysis.hpp"

#include <algorithm>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

/// Up to this order the modes take about a second at most, and give the likelihood exactly.
constexpr int most_order_by_modes = 25;

}  // namespace

Analysis::Analysis(const Samples& samples, int order, const HarmonicOptions& options)
    : samples_(samples), order_(order), smoothing_(options.smoothing) {
  const bool is_plain =
      smoothing_ ? smoothing_ == 0 || samples.are_exact(order) : !options.auto_smoothing;
  if (auto fit = is_plain ? Fit::on(samples, order) : std::nullopt) {
    plain_.emplace(std::move(*fit));
  } else if (is_plain && !smoothing_) {
    throw undetermined(samples, order);
  } else if (is_plain && order > max_matrix_order) {
    throw InputError(message(
        "above L = {}, points that leave the coefficients open need a `--smoothing` above 0",
        max_matrix_order));
  } else if (is_plain || order <= most_order_by_modes) {
    smooth_ = fit_by_modes(samples, order);
  } else {
    smooth_ = fit_by_transforms(samples, order, smoothing_.has_value());
  }
}

void Analysis::project(std::span<const double> values, std::span<double> coefficients) {
  plain_.value().solve(values, coefficients);
  for (std::size_t k = 0; smoothing_ && k < coefficients.size(); ++k)
    coefficients[k] /= 1 + *smoothing_ * roughness_of(k);
}

std::vector<std::vector<double>> Analysis::fit(std::vector<std::vector<double>> parts) {
  double largest = 0;
  for (const auto& values : parts) {
    for (const double value : values) largest = std::max(largest, std::abs(value));
  }
  // Scaling by a power of two is exact, and keeps the squares in range.
  const double unit = std::isnormal(largest) ? std::ldexp(1.0, std::ilogb(largest)) : 1;
  for (auto& values : parts) scale(1 / unit, values, values);
  const double smoothing =
      smooth_ && !smoothing_ ? smooth_->likeliest(parts) : smoothing_.value_or(0);

  std::vector<std::vector<double>> found;
  double misfit = 0, given = 0, size = 0;
  for (const auto& values : parts) {
    std::vector<double>& coefficients = found.emplace_back(harmonic_count(order_));
    if (plain_) {
      misfit += plain_->solve(values, coefficients);
    } else {
      smooth_->solve(values, smoothing, coefficients);
    }
    given += samples_.square_of(values);
    size += dot(coefficients, coefficients);
    scale(unit, coefficients, coefficients);
  }
  if (plain_ && !smoothing_ && !plain_->is_trusted(misfit, given, size))
    throw undetermined(samples_, order_);
  return found;
}

}  // namespace tdesign
