#include "tdesign/lib/minimise/gauss_newton.hpp"

#include <cmath>

#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/minimise/conjugate_residuals.hpp"
#include "tdesign/lib/minimise/recent_steps.hpp"

namespace tdesign {
namespace {

/// Single precision gives no more of a step than this share of the residual.
constexpr double least_share_left = 1e-3;

/// A linear solve of so many iterations shows that the descent is in a narrow valley. From there on
/// it keeps its RecentSteps. It also lets curvature cause only this share of the residual that a
/// step leaves, since the next step would carry that error on. Both numbers were measured on
/// designs with no unknown to spare.
constexpr std::int64_t iterations_in_a_valley = 40;
constexpr double error_share_in_a_valley = 0.25;

/// A guess that is too high makes the problem evaluate its residuals a second time.
constexpr double usual_first_residual = 1e-3;

class GaussNewton {
 public:
  GaussNewton(LeastSquaresProblem& problem, std::vector<double>& x)
      : problem_(problem),
        x_(x),
        f_(problem.equations()),
        recent_(problem),
        inner_(
            f_.size(),
            [this](auto in, auto out) {
              problem_.multiply_both(in, out);
              recent_.add_product(in, out);
            },
            [&problem](auto values) { problem.sum(values); }),
        curvature_(problem.curvature()) {}

  void run(double aim, const NewtonObserver& observe) {
    now_ = evaluate(x_, usual_first_residual);
    state_.value = now_.value;
    while (observe(state_, now_.residual)) {
      solve_linear(aim, observe);
      if (!(inner_.solution_energy() > 0) || !take_step()) break;
      state_.value = now_.value;
      state_.accepted = true;
    }
  }

 private:
  using Misfit = LeastSquaresProblem::Misfit;

  Misfit evaluate(std::span<const double> x, double expected) {
    ++state_.evaluations;
    return problem_.residuals(x, expected, f_);
  }

  double step_square() const {
    return inner_.solution_energy() + recent_.extra_square(inner_.solution());
  }
  double model_residual() const { return now_.residual * inner_.residual_norm(); }

  /// Stops where the model's own error, from curvature or from single precision, would dominate.
  void solve_linear(double aim, const NewtonObserver& observe) {
    const double size = std::sqrt(2 * now_.value);
    const double floor = std::max(least_share_left, aim / now_.residual);
    problem_.linearise(x_);
    state_.evaluations += static_cast<std::int64_t>(recent_.prepare());
    const std::int64_t first = state_.iteration;
    const double error_share = in_valley_ ? error_share_in_a_valley : 1;
    inner_.start(f_, -1 / size);
    while (inner_.step()) {
      ++state_.evaluations;
      ++state_.iteration;
      const double left = inner_.residual_norm();
      state_.value = now_.value * left * left;
      state_.gradient_norm = size * std::sqrt(inner_.residual_energy());
      state_.accepted = false;
      // With recent steps, the length of the step takes long to find. In a long solve it changes
      // slowly, so it is not found at every iteration.
      const std::int64_t done = state_.iteration - first;
      const bool looks = done < 2 * iterations_in_a_valley || done % 4 == 0;
      if (left <= floor || (looks && curvature_ * size * step_square() >= error_share * left))
        break;
      if (!observe(state_, model_residual())) break;
    }
    in_valley_ = in_valley_ || state_.iteration - first >= iterations_in_a_valley;
  }

  bool take_step() {
    const double size = std::sqrt(2 * now_.value);
    trial_.resize(x_.size());
    problem_.multiply_transposed(inner_.solution(), trial_);
    recent_.add_move(inner_.solution(), trial_);
    problem_.step(x_, size, trial_);
    Misfit next = evaluate(trial_, model_residual());

    const std::span<const float> predicted = inner_.residual();
    auto error = chunked_sums<1>(f_.size(), [&](std::size_t begin, std::size_t end) {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (std::size_t i = begin; i < end; ++i) sum += std::pow(f_[i] + size * predicted[i], 2);
      return std::array{sum};
    });
    problem_.sum(error);
    curvature_ = std::sqrt(error[0]) / (size * size * step_square());

    for (int halvings = 0; !(next.value < now_.value); ++halvings) {
      if (halvings == 3) return false;
      add_scaled(trial_, -1, x_, trial_);
      problem_.step(x_, 0.5, trial_);
      next = evaluate(trial_, now_.residual);
    }
    if (in_valley_) recent_.add(x_, trial_);
    x_.swap(trial_);
    now_ = next;
    return true;
  }

  LeastSquaresProblem& problem_;
  std::vector<double>& x_;
  std::vector<double> trial_;
  std::vector<float> f_;
  RecentSteps recent_;
  bool in_valley_ = false;
  ConjugateResiduals inner_;
  Misfit now_;
  Iteration state_;
  double curvature_;  ///< The linear model's error in f, over the square of the step.
};

}  // namespace

void gauss_newton(LeastSquaresProblem& problem, std::vector<double>& x, double aim,
                  const NewtonObserver& observe) {
  GaussNewton(problem, x).run(aim, observe);
}

}  // namespace tdesign
