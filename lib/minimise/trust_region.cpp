// Algorithm 1 of Xu and An, "A Trust Region Method with Regularized Barzilai-Borwein Step-Size for
// Large-Scale Unconstrained Optimization".
#include <algorithm>

#include "tdesign/lib/minimise/solvers.hpp"
#include "tdesign/lib/minimise/step_rules.hpp"

namespace tdesign {

void run_trust_region(Descent& descent, const MinimiseOptions& options) {
  TrustRegion region(options.trust_region);
  AlternatingStep step_rule(options.trust_region.step_memory);
  RecentMaximum reference(options.value_memory + 1);  // f_k, ..., f_k-M over accepted iterates
  reference.push(descent.value());
  double alpha = 1 / descent.initial_step(options);

  while (!descent.finished()) {
    // After a rejection the secant is unchanged, but tau has followed the radius.
    if (const auto& secant = descent.secant()) {
      alpha = step_rule.curvature(*secant, region.regularisation(options.solver));
      alpha = std::clamp(alpha, 1 / options.max_step, 1 / options.min_step);
    }
    const double g = descent.gradient_norm();
    const double step = region.clip(1 / alpha, g);
    const double predicted_decrease = step * g * g * (1 - alpha * step / 2);
    const double trial_value = descent.try_step(descent.gradient(), -step);
    const double rho = (reference.value() - trial_value) / predicted_decrease;
    if (region.accepts(rho)) {
      reference.push(trial_value);
      descent.accept();
    } else {
      descent.reject();
    }
    region.update(rho);
  }
}

}  // namespace tdesign
