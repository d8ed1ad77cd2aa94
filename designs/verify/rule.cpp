#include "tdesign/designs/verify/rule.hpp"

#include <numbers>

#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/verify/judge.hpp"

namespace tdesign {

void make_rule(Design& design, std::vector<double> weights) {
  design.is_rule = true;
  design.weights = std::move(weights);
  design.weights = weights_with_sum(design, 4 * std::numbers::pi);
  if (WeightStatistics(design.weights).equal()) design.weights.clear();
}

void verify_result(Design& design, VerifyOptions options) {
  options.weights = design.weights;
  design.report = verify(design.points, options);
  if (design.is_rule && !design.report.weighted)
    describe_weights(weights_with_sum(design, 4 * std::numbers::pi), design.report);
}

}  // namespace tdesign
