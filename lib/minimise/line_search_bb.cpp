// The paper's baselines: Barzilai-Borwein steps under a non-monotone Armijo line search.
#include <algorithm>
#include <cmath>

#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/minimise/solvers.hpp"

namespace tdesign {
namespace {

/// Backtracks along -g from `step`. `shorten(step, trial_value)` gives the next step to try.
template <class Shorten>
void backtrack(Descent& descent, RecentMaximum& reference, double step, const Shorten& shorten) {
  constexpr double armijo = 1e-4;
  const double slope = descent.gradient_norm() * descent.gradient_norm();
  for (;;) {
    const double value = descent.try_step(descent.gradient(), -step);
    if (value <= reference.value() - armijo * step * slope) {
      reference.push(value);
      descent.accept();
      return;
    }
    if (descent.stop_if_exhausted()) return;
    const double shorter = std::isfinite(value) ? shorten(step, value) : step / 2;
    step = std::isfinite(shorter) ? shorter : step / 2;
  }
}

}  // namespace

void run_gbb(Descent& descent, const MinimiseOptions& options) {
  RecentMaximum reference(options.value_memory + 1);
  reference.push(descent.value());
  while (!descent.finished()) {
    const double g = descent.gradient_norm();
    const auto& secant = descent.secant();
    double step = secant ? 1 / secant->bb1() : descent.initial_step(options);
    // Raydan's reset: the curvature becomes 1 / |g|, kept within [1, 1e5].
    if (!(step >= options.min_step && step <= options.max_step)) step = std::clamp(g, 1e-5, 1.0);
    backtrack(descent, reference, step, [&](double t, double value) {
      const double parabola = t * t * g * g / (2 * (value - descent.value() + t * g * g));
      return std::clamp(parabola, 0.1 * t, 0.5 * t);
    });
  }
}

void run_agbb(Descent& descent, const MinimiseOptions& options) {
  // An and Xiao's window holds M values, where the paper's holds M + 1.
  RecentMaximum reference(std::max(options.value_memory, 1));
  reference.push(descent.value());
  while (!descent.finished()) {
    const auto& secant = descent.secant();
    double step = secant ? 1 / secant->bb1() : descent.initial_step(options);
    if (secant && !(step > options.min_step && step <= options.max_step)) step = 1;
    backtrack(descent, reference, step, [&](double t, double value) {
      // The minimiser of the cubic through both values and both slopes.
      const double slope0 = -descent.gradient_norm() * descent.gradient_norm();
      const double slope1 = -dot(descent.gradient(), descent.trial_gradient());
      const double d1 = slope0 + slope1 - 3 * (value - descent.value()) / t;
      const double d2 = std::sqrt(d1 * d1 - slope0 * slope1);
      const double cubic = t - t * (slope1 + d2 - d1) / (slope1 - slope0 + 2 * d2);
      return std::clamp(cubic, 1e-3 * t, 0.6 * t);
    });
  }
}

}  // namespace tdesign
