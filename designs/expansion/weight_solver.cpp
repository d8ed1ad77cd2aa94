#include "tdesign/designs/expansion/weight_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/minimise/least_squares.hpp"

namespace tdesign {
namespace {

/// The steps that may be kept orthogonal within 4e10 operations and 500 MB. Their cost grows with
/// the square of their number.
std::size_t affordable_steps(std::size_t length) {
  const auto entries = static_cast<double>(length);
  return static_cast<std::size_t>(
      std::min(std::sqrt(2e10 / entries), std::min(5e8, memory_limit() / 4) / (8 * entries)));
}

/// Ends a solve at its aim, when it has stalled, or when the watch says so.
class LinearStop {
 public:
  LinearStop(double aim, std::size_t points, const Watch& watch)
      : aim_(aim), points_(points), watch_(watch) {}

  bool operator()(const LeastSquaresState& state) {
    residuals_.push_back(state.residual);
    // While the steps are orthogonal, a long plateau may still end in a solution.
    const std::int64_t window = std::max<std::int64_t>(100, state.steps / 3);
    stalled_ = !state.orthogonal && state.steps >= window &&
               state.residual > 0.7 * residuals_[state.steps - window];
    halted_ = !watch_({"solve", points_, state.steps, state.residual});
    return halted_ || stalled_ || state.residual <= aim_;
  }

  bool halted() const { return halted_; }
  bool stalled() const { return stalled_; }

 private:
  double aim_;
  std::size_t points_;
  const Watch& watch_;
  std::vector<double> residuals_;
  bool halted_ = false, stalled_ = false;
};

}  // namespace

WeightSolution solve_for_weights(std::span<const Vec3> points, int degree, double aim,
                                 const Watch& watch) {
  const std::size_t count = points.size();
  const EvaluatorKind kind = cheapest_evaluator(degree, count);
  require_memory(evaluator_memory(kind, degree, count) +
                     56.0 * static_cast<double>(count + harmonic_count(degree)),
                 fmt::format("finding weights for {} points at degree {}", count, degree));
  const auto transform = make_transform(kind, degree);
  transform->set_points(points, full_accuracy);
  Coefficients sums(degree);
  // Scaled so that the norm of the misfit is the residual.
  const double unit = std::sqrt(4 * std::numbers::pi) / static_cast<double>(count);
  const LinearMap means{.rows = sums.values().size(),
                        .columns = count,
                        .apply =
                            [&](std::span<const double> weights, std::span<double> out) {
                              transform->adjoint(weights, sums);
                              scale(unit, sums.values(), out);
                            },
                        .apply_transposed =
                            [&](std::span<const double> in, std::span<double> out) {
                              scale(unit, in, sums.values());
                              transform->synthesise(sums, out);
                            }};
  const auto misfit_of = [&](std::span<const double> weights) {
    std::vector<double> misfit(means.rows);
    means.apply(weights, misfit);
    scale(-1, misfit, misfit);
    misfit[0] += 1;
    return misfit;
  };

  // A correction of least norm lies in the span of the harmonics, and so does the sum of several.
  WeightSolution best{std::vector(count, 1.0)};
  std::vector<double> misfit = misfit_of(best.weights);
  best.residual = norm(misfit);
  for (int round = 0; round < 4 && best.residual > aim; ++round) {
    LinearStop stop(aim / 2, count, watch);
    std::vector<double> weights =
        least_squares(means, misfit, affordable_steps(std::min(means.rows, count)), std::ref(stop));
    add_scaled(weights, 1, best.weights, weights);
    misfit = misfit_of(weights);
    const double before = best.residual, residual = norm(misfit);
    if (residual < before) best = {std::move(weights), residual};
    if (stop.halted() || !(residual < before / 2) ||
        (stop.stalled() && residual > default_tolerance))
      break;
  }
  return best;
}

}  // namespace tdesign
