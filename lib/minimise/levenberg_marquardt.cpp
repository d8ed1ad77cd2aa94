#include "tdesign/lib/minimise/levenberg_marquardt.hpp"

#include <algorithm>
#include <cmath>

#include "tdesign/lib/dense/panel_factor.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/minimise/descent.hpp"

namespace tdesign {
namespace {

/// The damping is this times |r| at first, so it fades near a zero.
constexpr double initial_damping = 0.03;

/// So many L-BFGS steps reuse each factorisation as their preconditioner. They follow curved
/// valleys for O(n^2) each.
constexpr int corrections = 20;

// These give a SingleFactor the functions that a Matrix has.
bool cholesky(SingleFactor& a) { return a.factorise(); }

void solve_lower(const SingleFactor& factor, std::span<double> b) {
  std::vector<float> x(b.begin(), b.end());
  factor.solve_lower(x);
  std::ranges::copy(x, b.begin());
}

void solve_lower_transposed(const SingleFactor& factor, std::span<double> b) {
  std::vector<float> x(b.begin(), b.end());
  factor.solve_upper(x);
  std::ranges::copy(x, b.begin());
}

/// The objective in variables u = L' d, where L L' = J'J + damping. There the Levenberg-Marquardt
/// step is the negative gradient.
template <class Factor>
class Preconditioned {
 public:
  Preconditioned(const Objective& objective, const GaussNewtonModel& model, const Factor& factor,
                 const Descent& descent)
      : objective_(objective),
        model_(model),
        factor_(factor),
        descent_(descent),
        local_(model.dimension()),
        x_(descent.x().size()),
        gradient_(descent.x().size()) {}

  double operator()(std::span<const double> u, std::span<double> gradient) {
    const bool at_origin = calls_++ == 0;
    double value = descent_.value();
    if (!at_origin) {
      add_scaled(descent_.x(), 1, step(u), x_);
      value = objective_(x_, gradient_);
    }
    model_.to_local(at_origin ? descent_.gradient() : gradient_, gradient);
    solve_lower(factor_, gradient);
    if (at_origin) predicted_decrease_ = dot(gradient, gradient) / 2;
    if (calls_ == 2) gain_ratio_ = (descent_.value() - value) / predicted_decrease_;
    return value;
  }

  std::span<const double> step(std::span<const double> u) {
    std::copy(u.begin(), u.end(), local_.begin());
    solve_lower_transposed(factor_, local_);
    model_.to_step(local_, x_);
    return x_;
  }

  /// Actual over predicted decrease of the plain Levenberg-Marquardt step.
  double gain_ratio() const { return gain_ratio_; }

 private:
  const Objective& objective_;
  const GaussNewtonModel& model_;
  const Factor& factor_;
  const Descent& descent_;
  std::vector<double> local_, x_, gradient_;
  int calls_ = 0;
  double predicted_decrease_ = 0, gain_ratio_ = 0;
};

/// What depends on the factor's precision.
struct Precision {
  /// The least damping, relative to the diagonal, since J'J and its factor carry rounding errors;
  /// and what multiplies it after a factorisation has failed.
  double floor, raise;
  double keeps;  ///< A factor is kept if it has lowered the value to this share.
};

template <class Factor, class Linearise>
Summary descend_by_factors(const Objective& objective, GaussNewtonModel& model, Factor& factor,
                           const Linearise& linearise, Precision precision, std::vector<double>& x,
                           const LevenbergMarquardtOptions& options) {
  std::int64_t evaluations = 0;
  const Objective counted = [&](std::span<const double> at, std::span<double> gradient) {
    ++evaluations;
    return objective(at, gradient);
  };
  Descent descent(counted, x, options.stop, [&](Iteration iteration) {
    iteration.evaluations = evaluations;
    return !options.callback || options.callback(iteration);
  });

  const std::size_t n = model.dimension();
  double mu = initial_damping, damping = 0;
  int rejections = 0;
  for (bool kept = false; !descent.finished();) {
    if (!kept) {
      linearise(descent.x(), factor);
      double largest = 0;
      for (std::size_t i = 0; i < n; ++i) largest = std::max<double>(largest, factor(i, i));
      damping = std::max(mu * std::sqrt(2 * std::abs(descent.value())), precision.floor * largest);
      for (std::size_t i = 0; i < n; ++i) factor(i, i) += damping;
      if (!cholesky(factor)) {
        precision.floor *= precision.raise;
        if (precision.floor > 1) descent.give_up();
        continue;
      }
    }

    Preconditioned local(counted, model, factor, descent);
    std::vector<double> u(n);
    const int steps = corrections + 1;
    minimise(std::ref(local), u,
             {.solver = Solver::lbfgs,
              .stop = {.scaled_gradient = 0,
                       .relative_gradient = 1e-3,
                       .max_iterations = steps,
                       .max_evaluations = 2 * steps + 4},
              .initial_step = 1,
              .lbfgs_memory = steps});
    if (local.gain_ratio() > 0.5) mu /= 3;
    if (!(local.gain_ratio() > 0)) mu *= 2;

    const double value = descent.try_step(local.step(u), 1);
    kept = value >= 0 && value < precision.keeps * descent.value();
    if (value < descent.value()) {
      rejections = 0;
      descent.accept();
    } else if (++rejections < 6) {
      mu = 10 * damping / std::sqrt(2 * std::abs(descent.value()));
      descent.reject();
    } else {
      descent.give_up();
    }
  }
  Summary summary = descent.summary();
  summary.evaluations = evaluations;
  return summary;
}

}  // namespace

void GaussNewtonModel::to_local(std::span<const double> gradient, std::span<double> local) const {
  std::copy(gradient.begin(), gradient.end(), local.begin());
}

void GaussNewtonModel::to_step(std::span<const double> local, std::span<double> step) const {
  std::copy(local.begin(), local.end(), step.begin());
}

Summary levenberg_marquardt(const Objective& objective, GaussNewtonModel& model,
                            std::vector<double>& x, const LevenbergMarquardtOptions& options) {
  Matrix factor(model.dimension(), model.dimension());
  const auto linearise = [&](std::span<const double> at, Matrix& normal) {
    model.linearise(at, normal);
  };
  return descend_by_factors(objective, model, factor, linearise, {1e-12, 100, 0}, x, options);
}

Summary levenberg_marquardt_in_single(
    const Objective& objective, GaussNewtonModel& model,
    const std::function<void(std::span<const double> x, SingleFactor& normal)>& linearise,
    std::vector<double>& x, const LevenbergMarquardtOptions& options) {
  SingleFactor factor(model.dimension());
  return descend_by_factors(objective, model, factor, linearise, {2e-5, 10, 0.25}, x, options);
}

}  // namespace tdesign
