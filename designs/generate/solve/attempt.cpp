#include "tdesign/designs/generate/solve/attempt.hpp"

#include <algorithm>
#include <utility>

#include "tdesign/designs/generate/solve/dense_model.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/minimise/gauss_newton.hpp"

namespace tdesign {

Attempt::Attempt(const SolveOptions& options, Solution start)
    : options_(options),
      solution_(std::move(start)),
      unknowns_(solution_.arrangement, solution_.configuration),
      clearance_(options.keeps_clear ? Clearance(solution_.arrangement, options.degree)
                                     : Clearance()),
      x_(unknowns_.to_vector(solution_.configuration)),
      best_(x_) {
  solution_.configuration = {};
  solution_.residual = solution_.mesh_ratio = HUGE_VAL;
}

/// Records an iteration, and decides whether this solver goes on.
bool Attempt::goes_on(const Iteration& state, double residual, const Patience& patience,
                      const Watch& watch) {
  if (state.iteration == 0) least_.clear();
  least_.push_back(least_.empty() ? residual : std::min(least_.back(), residual));
  if (!watch(logbook_.enter(state, residual))) {
    solution_.stop = Stop::halted;
  } else if (state.accepted && !is_estimate_ && residual <= aim()) {
    solution_.stop = Stop::converged;
  } else if (solution_.iterations >= options_.max_iterations.value_or(INT64_MAX)) {
    solution_.stop = Stop::max_iterations;
  }
  const auto done = static_cast<std::int64_t>(least_.size()) - 1;
  const bool near_rounding = least_.back() < 3 * target_residual(options_.degree);
  const std::int64_t span = near_rounding
                                ? std::max({patience.window / 4, done / 10, std::int64_t{3}})
                                : std::max(patience.window, done / 3);
  return stalled() && done < patience.iterations &&
         !(done >= span && least_[done] > patience.factor * least_[done - span]);
}

void Attempt::descend_by_newton(const SolverTurn& turn, const Watch& watch) {
  objective_.reset();
  if (std::isinf(solution_.residual)) best_ = std::vector<double>();
  x_ = unknowns_.to_vector(unknowns_.to_configuration(x_));
  if (splits_into_zones(solution_.arrangement, *options_.team))
    zone_.emplace(unknowns_, x_, *options_.team);
  std::optional<WeylResiduals> problem(std::in_place, options_.degree,
                                       zone_ ? zone_->unknowns() : unknowns_, turn.evaluator,
                                       *options_.team);
  bool ended = false;
  std::size_t settled = 0;  // The entries of least_ up to the latest step.
  gauss_newton(*problem, x_, aim() / 2, [&](const Iteration& state, double residual) {
    if (state.accepted && residual < solution_.residual) {
      solution_.residual = residual;
      best_ = std::vector<double>();
    }
    if (state.accepted && settled > 0) {
      // Only the residuals after real steps count as progress. Those in between are the linear
      // model's, which may have promised too much.
      const double before = least_[settled - 1];
      std::ranges::fill(std::span(least_).subspan(settled), before);
      if (stalled() && residual < turn.patience.factor * before) ended = false;
    }
    // Once the solve is told to end, Gauss-Newton still takes the step that it has found. That does
    // not count as another iteration.
    ended = ended || !goes_on(state, residual, turn.patience, watch);
    ended = ended || (state.accepted && residual < turn.hands_over);
    if (state.accepted) settled = least_.size();
    return !ended;
  });
  problem.reset();
  if (zone_) x_ = zone_->everyones(x_);
  zone_.reset();
  if (best_.empty()) best_ = x_;
}

void Attempt::descend(const SolverTurn& turn, const Watch& watch) {
  const Solver solver = x_.empty() ? Solver::rbbtr : turn.solver;
  solution_.stop = Stop::stalled;
  // True residuals cannot be compared with the estimates of an earlier turn.
  if (std::exchange(is_estimate_, turn.evaluator == EvaluatorKind::pairwise))
    solution_.residual = HUGE_VAL;
  if (solver == Solver::gn) return descend_by_newton(turn, watch);
  if (!objective_ || objective_->kind() != turn.evaluator)
    objective_.emplace(options_.degree, unknowns_, turn.evaluator, *options_.team, clearance_);
  // A line search compares nearly equal values, so it needs more digits than a non-monotone rule.
  objective_->track_residual(solver == Solver::lbfgs || solver == Solver::lm ? 4e-3 : 0.4);
  double residual = 0;
  const auto observe = [&](const Iteration& state) {
    if (state.accepted) residual = objective_->residual();
    if (state.accepted && residual < solution_.residual) {
      solution_.residual = residual;
      scale(1, state.x, best_);
    }
    return goes_on(state, residual, turn.patience, watch) &&
           !(state.accepted && residual < turn.hands_over);
  };

  const StoppingRule rule{
      .scaled_gradient = 0, .max_iterations = INT64_MAX, .max_evaluations = INT64_MAX};
  if (solver == Solver::lm) {
    DenseModel model(options_.degree, unknowns_, clearance_);
    const LevenbergMarquardtOptions options{.stop = rule, .callback = observe};
    if (turn.in_single) {
      const auto linearise = [&](auto x, SingleFactor& normal) {
        model.linearise_in_single(x, normal);
      };
      levenberg_marquardt_in_single(std::ref(*objective_), model, linearise, x_, options);
    } else {
      levenberg_marquardt(std::ref(*objective_), model, x_, options);
    }
  } else {
    minimise(std::ref(*objective_), x_,
             {.solver = solver, .stop = rule, .initial_step = 1, .callback = observe});
  }
}

void Attempt::converge(const Watch& watch) {
  solution_.stop = Stop::stalled;
  solution_.evaluator = options_.turns.front().evaluator;
  for (const SolverTurn& turn : options_.turns) {
    const double residual = solution_.residual;
    if (!stalled()) break;
    if (turn.finishes && !(residual > options_.goal && residual < default_tolerance)) continue;
    if (turn.finishes) x_ = best_;
    if (!turn.finishes) solution_.solver = turn.solver;
    descend(turn, watch);
  }
  if (stalled() && solution_.residual <= options_.goal) solution_.stop = Stop::converged;
  objective_.reset();
}

int Attempt::converge(const ShakeRule& rule, Random& random, const Watch& watch) {
  converge(watch);
  int shakes = 0;
  // A stall at a tiny residual is due to rounding errors, so shaking the points would not help.
  while (shakes < rule.most && stalled() && solution_.residual > default_tolerance && !x_.empty()) {
    const double before = solution_.residual;
    Points shaken = unknowns_.to_configuration(best_).representatives;
    jitter(shaken, tuned::shake_size, unknowns_.total(), random);
    x_ = unknowns_.to_vector({std::move(shaken)});
    converge(watch);
    ++shakes;
    if (solution_.residual <= rule.good_enough) break;
    if (rule.needs_progress && shakes > 1 && solution_.residual >= before) break;
  }
  return shakes;
}

Solution Attempt::solution() const {
  Solution solution = solution_;
  solution.configuration = zone_ && best_.empty()
                               ? unknowns_.to_configuration(zone_->everyones(x_))
                               : unknowns_.to_configuration(best_.empty() ? x_ : best_);
  return solution;
}

}  // namespace tdesign
