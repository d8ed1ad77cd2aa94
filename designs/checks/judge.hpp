// From the residual of each degree to a verdict.
#pragma once

#include <algorithm>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/spectrum.hpp"
#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// Fills the members that Report and WeightedReport share.
template <class Findings>
void judge_spectrum(const std::vector<double>& by_degree, std::size_t points,
                    std::optional<int> degree, Rounding errors, const VerifyOptions& options,
                    Findings& found) {
  found.degree = degree.value_or(
      std::clamp(detect_degree(by_degree, points, options.tolerance, errors), 1, max_degree));
  found.residual = residual_up_to(by_degree, found.degree);
  found.verdict = found.residual <= options.tolerance       ? Verdict::design
                  : found.residual <= approximate_tolerance ? Verdict::approximate
                                                            : Verdict::not_a_design;
  if (options.strength) found.strength = strength_of(by_degree, options.tolerance);
  const std::size_t shown = std::max(found.degree, found.strength.value_or(0)) + 3;
  found.residual_by_degree = by_degree;
  found.residual_by_degree.resize(std::min(shown, by_degree.size()));
  if (options.coordinate_error)
    found.rounding_residual = rounding_residual(found.degree, points, errors);
}

inline WeightedReport describe_weights(const WeightStatistics& given) {
  const double mean = given.sum / given.count;
  return {.sum = given.sum,
          .min = given.least / mean,
          .max = given.most / mean,
          .negative = given.negative};
}

}  // namespace tdesign
