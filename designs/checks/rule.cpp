#include "tdesign/designs/checks/rule.hpp"

#include <numbers>

#include "tdesign/designs/base/weights.hpp"

namespace tdesign {

void make_rule(Design& design, std::vector<double> weights) {
  design.is_rule = true;
  design.weights = std::move(weights);
  design.weights = weights_with_sum(design, 4 * std::numbers::pi);
  if (WeightStatistics(design.weights).equal()) design.weights.clear();
}

void verify_result(Design& design, VerifyOptions options) {
  options.weights = design.weights;
  Report& r = design.report = verify(design.points, options);
  if (!design.is_rule || r.weighted) return;
  r.weighted = {.degree = r.degree,
                .residual = r.residual,
                .verdict = r.verdict,
                .strength = r.strength,
                .residual_by_degree = r.residual_by_degree,
                .rounding_residual = r.rounding_residual,
                .sum = 4 * std::numbers::pi,
                .min = 1,
                .max = 1};
}

}  // namespace tdesign
