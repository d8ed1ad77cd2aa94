#include "tdesign/lib/minimise.hpp"

#include "tdesign/lib/minimise/descent.hpp"
#include "tdesign/lib/minimise/solvers.hpp"

namespace tdesign {
namespace {

void require(bool condition, const char* what) {
  if (!condition) throw std::invalid_argument(std::string("minimise needs ") + what);
}

void check(const TrustRegionOptions& r) {
  require(r.initial_radius > 0, "a positive initial_radius");
  require(0 < r.too_failed_below && r.too_failed_below <= r.accept_from &&
              r.accept_from <= r.very_successful_from && r.very_successful_from < 1 &&
              1 < r.too_successful_from,
          "ratio thresholds with 0 < eta4 <= eta1 <= eta2 < 1 < eta3");
  require(0 < r.too_failed_factor && r.too_failed_factor < r.failed_factor && r.failed_factor < 1 &&
              1 < r.too_successful_factor && r.too_successful_factor < r.very_successful_factor,
          "radius factors with 0 < alpha4 < alpha1 < 1 < alpha3 < alpha2");
  require(r.step_memory >= 0, "step_memory >= 0");
  require(r.tau_power >= 1 && r.tau_base > 1, "tau_power >= 1 and tau_base > 1");
}

void check(const MinimiseOptions& options) {
  check(options.trust_region);
  require(0 < options.min_step && options.min_step <= options.max_step, "0 < min_step <= max_step");
  require(options.initial_step.value_or(1) > 0, "a positive initial_step");
  require(options.value_memory >= 0, "value_memory >= 0");
  require(options.lbfgs_memory >= 1, "lbfgs_memory >= 1");
  require(options.solver != Solver::lm,
          "a solver other than lm, which works on a Gauss-Newton model: see levenberg_marquardt");
  require(options.solver != Solver::gn, "a solver other than gn, which serves only generate");
}

}  // namespace

Summary minimise(const Objective& objective, std::vector<double>& x,
                 const MinimiseOptions& options) {
  check(options);
  Descent descent(objective, x, options.stop, options.callback);
  switch (options.solver) {
    case Solver::gbb: run_gbb(descent, options); break;
    case Solver::agbb: run_agbb(descent, options); break;
    case Solver::lbfgs: run_lbfgs(descent, options); break;
    case Solver::rbbtr:
    case Solver::rbbtre:
    case Solver::bbtr: run_trust_region(descent, options); break;
    case Solver::lm:
    case Solver::gn: break;  // Refused above.
  }
  return descent.summary();
}

}  // namespace tdesign
