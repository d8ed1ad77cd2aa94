#include "tdesign/designs/generate/solve/paper.hpp"

#include <algorithm>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

// Section 4.3 of the paper.
constexpr double epsilon_1 = 1e-8, epsilon_2 = 1e-16;
constexpr std::int64_t iteration_limit = 10'000;

std::size_t point_count(std::span<const double> angles) { return (angles.size() + 3) / 2; }

/// The places of point i's angles among the variables.
std::size_t theta_slot(std::size_t i) { return i - 1; }
std::size_t phi_slot(std::size_t i, std::size_t count) { return count + i - 3; }

}  // namespace

SphericalObjective::SphericalObjective(int degree, std::size_t count, EvaluatorKind kind,
                                       const Team& team)
    : evaluator_(make_evaluator(kind, {degree, Weighting::uniform}, team)), gradient_(count) {}

std::vector<double> SphericalObjective::to_angles(std::span<const Vec3> points) {
  const Vec3 z = points[0], towards = tangential(points[1], z);
  // A second point at or opposite the first lies on every meridian.
  const Vec3 x =
      norm(towards) > 1e-15 ? normalised(tangential(normalised(towards), z)) : tangent_frame(z).u;
  const Vec3 y = cross(z, x);
  std::vector<double> angles(2 * points.size() - 3);
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec3 p{dot(x, points[i]), dot(y, points[i]), dot(z, points[i])};
    angles[theta_slot(i)] = polar_angle(p);
    if (i > 1) angles[phi_slot(i, points.size())] = azimuth(p);
  }
  return angles;
}

Points SphericalObjective::to_points(std::span<const double> angles) {
  const std::size_t n = point_count(angles);
  Points points(n, {0, 0, 1});
  parallel_for(n, 256, n > 500, [&](std::size_t i) {
    if (i == 0) return;
    points[i] = from_angles(angles[theta_slot(i)], i > 1 ? angles[phi_slot(i, n)] : 0);
  });
  return points;
}

double SphericalObjective::operator()(std::span<const double> angles, std::span<double> gradient) {
  const Points points = to_points(angles);
  const std::size_t n = points.size();
  const double value = evaluator_->evaluate(points, gradient_, full_accuracy).value;
  parallel_for(n, 256, n > 500, [&](std::size_t i) {
    if (i == 0) return;
    const Vec3 p = points[i], g = gradient_[i];
    const double phi = i > 1 ? angles[phi_slot(i, n)] : 0;
    gradient[theta_slot(i)] =
        p.z * (g.x * std::cos(phi) + g.y * std::sin(phi)) - g.z * std::sin(angles[theta_slot(i)]);
    if (i > 1) gradient[phi_slot(i, n)] = g.y * p.x - g.x * p.y;
  });
  return value;
}

Solution solve_as_published(const SolveOptions& options, Solution start, Monitor& monitor) {
  Solution solution = std::move(start);
  solution.solver = options.turns.front().solver;
  solution.evaluator = options.turns.front().evaluator;
  const std::size_t n = solution.configuration.representatives.size();
  SphericalObjective objective(options.degree, n, solution.evaluator, *options.team);
  std::vector<double> angles =
                          SphericalObjective::to_angles(solution.configuration.representatives),
                      best = angles;

  Logbook logbook(solution);
  double least = std::numeric_limits<double>::infinity();
  const auto with_points = [&](const std::vector<double>& at, double value) {
    Solution result = solution;
    result.configuration.representatives = SphericalObjective::to_points(at);
    result.residual = std::sqrt(std::abs(value));
    return result;
  };
  MinimiseOptions settings{
      .solver = solution.solver,
      // A resumed run still measures its gradient against the first run's start.
      .stop = {.scaled_gradient = epsilon_1 * solution.first_gradient_norm,
               .relative_gradient = epsilon_1,
               .value_change = epsilon_2,
               .step_length = epsilon_2,
               .max_iterations =
                   options.max_iterations.value_or(iteration_limit) - solution.iterations},
      .initial_step = 1};
  settings.callback = [&](const Iteration& state) {
    const double residual = std::sqrt(std::abs(state.value));
    if (solution.first_gradient_norm == 0) solution.first_gradient_norm = state.gradient_norm;
    if (state.value < least) {
      least = state.value;
      best.assign(state.x.begin(), state.x.end());
    }
    return monitor(logbook.enter(state, residual), [&] { return with_points(best, least); });
  };
  const Summary summary = minimise(std::ref(objective), angles, settings);

  const bool halted = summary.reason == StopReason::callback;
  solution.stop = halted ? Stop::halted : stop_names.parse(stop_reason_names(summary.reason));
  // The paper reports its last iterate. A run that was cut short may have passed a better one.
  if (halted || summary.reason == StopReason::max_iterations) return with_points(best, least);
  if (options.turns.size() == 1) return with_points(angles, summary.value);

  const SolverTurn& further = options.turns.back();
  objective = SphericalObjective(options.degree, n, further.evaluator, *options.team);
  least = HUGE_VAL;
  solution.stop = Stop::stalled;
  settings.stop = {.scaled_gradient = 0, .max_iterations = INT64_MAX, .max_evaluations = INT64_MAX};
  double mark = HUGE_VAL;  // The residual that last counted as a gain, and its iteration.
  std::int64_t gained = 0;
  settings.callback = [&, record = settings.callback](const Iteration& state) {
    if (!record(state)) {
      solution.stop = Stop::halted;
    } else if (std::sqrt(least) <= 0.4 * options.goal) {
      solution.stop = Stop::converged;
    } else if (solution.iterations >= options.max_iterations.value_or(INT64_MAX)) {
      solution.stop = Stop::max_iterations;
    }
    if (std::sqrt(least) < further.patience.factor * mark) {
      mark = std::sqrt(least);
      gained = state.iteration;
    }
    return solution.stop == Stop::stalled && state.iteration < gained + further.patience.window;
  };
  minimise(std::ref(objective), angles, settings);
  return with_points(best, least);
}

}  // namespace tdesign
