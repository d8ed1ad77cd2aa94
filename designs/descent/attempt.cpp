#include "tdesign/designs/descent/attempt.hpp"

#include <algorithm>
#include <utility>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/descent/dense_model.hpp"
#include "tdesign/lib/gauss_newton.hpp"
#include "tdesign/lib/vector_algebra.hpp"

namespace tdesign {

namespace {

constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();
constexpr double dense_iterations = 30;

/// With this much slack, N is near (t+1)^2 and RBBTR needs no more steps than L-BFGS.
constexpr double ample_slack = 0.8;

double lbfgs_cost(int degree, const Arrangement& arrangement) {
  // The condition number, and with it the number of iterations, grows as the slack shrinks.
  const double slack =
      std::max(arrangement.slack(degree), 0.1 / (1 + static_cast<double>(arrangement.orbits)));
  return (100 / slack) *
         (evaluation_cost(degree, arrangement) + 8e-8 * static_cast<double>(arrangement.orbits));
}

double dense_cost(int degree, const Arrangement& arrangement) {
  return dense_iterations * DenseModel::iteration_cost(degree, arrangement);
}

/// Far from a design a factorisation gains little, so L-BFGS first has the time of a few.
std::int64_t iterations_before_dense(int degree, const Arrangement& arrangement) {
  const double per_step =
      DenseModel::iteration_cost(degree, arrangement) / evaluation_cost(degree, arrangement);
  return std::max<std::int64_t>(150, std::llround(4 * per_step));
}

/// A quarter of the memory, shared by the threads of a search.
bool dense_solver_fits(const Arrangement& arrangement) {
  static const double limit = memory_limit();
  return DenseModel::memory(arrangement) < std::min(1e9, limit / 4);
}

/// Ranks that share an evaluator must take identical steps, which LAPACK does not promise.
bool takes_dense_steps(const DescentOptions& options, const Arrangement& arrangement) {
  return options.team->size() == 1 && prefers_dense_solver(options.degree, arrangement);
}

/// Whether they are worth a try where the others have stalled.
bool affords_dense_steps(const DescentOptions& options, const Arrangement& arrangement) {
  return takes_dense_steps(options, arrangement) ||
         (options.team->size() == 1 && dense_cost(options.degree, arrangement) < 2);
}

}  // namespace

bool prefers_dense_solver(int degree, const Arrangement& arrangement) {
  return arrangement.slack(degree) < 0.1 && dense_solver_fits(arrangement) &&
         dense_cost(degree, arrangement) < lbfgs_cost(degree, arrangement);
}

double attempt_cost(int degree, const Arrangement& arrangement) {
  const double start = 2e-4 + 300 * evaluation_cost(degree, arrangement);  // And the first descent.
  return start + (prefers_dense_solver(degree, arrangement) ? dense_cost(degree, arrangement)
                                                            : lbfgs_cost(degree, arrangement));
}

bool takes_newton_steps(const DescentOptions& options, const Arrangement& arrangement) {
  if (options.solver) return options.solver == Solver::gn;
  const int t = options.degree;
  if (arrangement.weighted || takes_dense_steps(options, arrangement)) return false;
  if (options.evaluator) return options.evaluator == EvaluatorKind::fast;
  // An inner step costs a third of a fast evaluation, but small problems do not repay its set-up.
  const double fast = evaluation_cost(EvaluatorKind::fast, t, evaluated_points(arrangement),
                                      axial_view(arrangement.symmetry).axial.fold);
  return std::min(evaluation_cost(t, arrangement), fast) >= std::max(fast / 3, 4e-4);
}

/// A descent has stalled when a window of iterations fails to cut the residual by `factor`.
struct Attempt::Patience {
  std::int64_t window;
  double factor;
  std::int64_t iterations = unlimited;  ///< After this many it gives way to the next solver.

  bool exhausted(const std::vector<double>& least, bool near_rounding) const {
    const auto done = static_cast<std::int64_t>(least.size()) - 1;
    const std::int64_t span = near_rounding ? std::max({window / 4, done / 10, std::int64_t{3}})
                                            : std::max(window, done / 3);
    return done >= iterations || (done >= span && least[done] > factor * least[done - span]);
  }
};

Attempt::Attempt(const DescentOptions& options, Solution start)
    : options_(options),
      solution_(std::move(start)),
      unknowns_(solution_.arrangement, solution_.configuration),
      clearance_(options.keeps_clear ? Clearance(solution_.arrangement) : Clearance()),
      x_(unknowns_.to_vector(solution_.configuration)),
      best_(x_) {
  solution_.configuration = {};
  solution_.residual = std::numeric_limits<double>::infinity();
}

void Attempt::use_evaluator(EvaluatorKind kind) {
  objective_.reset();
  evaluator_ = kind;
  solution_.evaluator = options_.evaluator.value_or(kind);
}

/// Books an iteration, and decides whether the descent goes on.
bool Attempt::goes_on(const Iteration& state, double residual, const Patience& patience,
                      const Watch& watch) {
  if (state.iteration == 0) least_.clear();
  least_.push_back(least_.empty() ? residual : std::min(least_.back(), residual));
  if (!watch(logbook_.enter(state, residual))) {
    solution_.stop = Stop::halted;
  } else if (state.accepted && residual <= aim_) {
    solution_.stop = Stop::converged;
  } else if (solution_.iterations >= options_.max_iterations.value_or(unlimited)) {
    solution_.stop = Stop::max_iterations;
  }
  return stalled() &&
         !patience.exhausted(least_, least_.back() < 3 * target_residual(options_.degree));
}

void Attempt::descend_by_newton(const Patience& patience, const Watch& watch) {
  objective_.reset();
  if (std::isinf(solution_.residual)) best_ = std::vector<double>();
  x_ = unknowns_.to_vector(unknowns_.to_configuration(x_));
  if (options_.team->size() > 1 && solution_.arrangement.group().order() == 1)
    zone_.emplace(unknowns_, x_, *options_.team);
  objective_ =
      std::make_unique<Problem>(options_.degree, zone_ ? zone_->unknowns() : unknowns_,
                                options_.evaluator.value_or(EvaluatorKind::fast), *options_.team);
  bool ended = false;
  std::size_t settled = 0;  // The entries of least_ up to the latest step.
  gauss_newton(*objective_, x_, aim_ / 2, [&](const Iteration& state, double residual) {
    if (state.accepted && residual < solution_.residual) {
      solution_.residual = residual;
      best_ = std::vector<double>();
    }
    if (state.accepted && settled > 0) {
      // Only steps count: the linear model may have promised too much, or have ceased to gain.
      const double before = least_[settled - 1];
      std::ranges::fill(std::span(least_).subspan(settled), before);
      if (stalled() && residual < patience.factor * before) ended = false;
    }
    // The step that follows the end is kept, and is no iteration of its own.
    ended = ended || !goes_on(state, residual, patience, watch);
    if (state.accepted) settled = least_.size();
    return !ended;
  });
  objective_.reset();
  if (zone_) x_ = zone_->everyones(x_);
  zone_.reset();
  if (best_.empty()) best_ = x_;
}

void Attempt::descend(Solver solver, const Patience& patience, const Watch& watch) {
  solution_.solver = solver;
  solution_.stop = Stop::stalled;
  if (solver == Solver::gn && !x_.empty()) return descend_by_newton(patience, watch);
  if (!objective_) {
    objective_ = std::make_unique<Problem>(options_.degree, unknowns_, evaluator_, *options_.team,
                                           clearance_);
  }
  // A line search compares nearly equal values, so it needs more digits than a non-monotone rule.
  objective_->track_residual(solver == Solver::lbfgs || solver == Solver::lm ? 4e-3 : 0.4);
  double residual = 0;
  const auto observe = [&](const Iteration& state) {
    if (state.accepted) residual = objective_->residual();
    if (state.accepted && residual < solution_.residual) {
      solution_.residual = residual;
      scale(1, state.x, best_);
    }
    return goes_on(state, residual, patience, watch);
  };

  const StoppingRule rule{
      .scaled_gradient = 0, .max_iterations = unlimited, .max_evaluations = unlimited};
  if (solver != Solver::lm || x_.empty()) {
    minimise(std::ref(*objective_), x_,
             {.solver = x_.empty() ? Solver::rbbtr : solver,
              .stop = rule,
              .initial_step = 1,
              .callback = observe});
  } else {
    DenseModel model(options_.degree, unknowns_, clearance_);
    levenberg_marquardt(std::ref(*objective_), model, x_, {.stop = rule, .callback = observe});
  }
}

void Attempt::descend_automatically(const Watch& watch) {
  const Arrangement& arrangement = solution_.arrangement;
  const int t = options_.degree;
  const bool dense = takes_dense_steps(options_, arrangement);
  if (takes_newton_steps(options_, arrangement)) {
    descend(Solver::gn, {.window = 300, .factor = 0.9}, watch);
    if (!stalled()) return;
  }
  if (arrangement.slack(t) >= ample_slack) {
    descend(Solver::rbbtr, {.window = 100, .factor = 0.5}, watch);
    if (!stalled()) return;
  }
  const std::int64_t most = dense ? iterations_before_dense(t, arrangement) : unlimited;
  descend(Solver::lbfgs, {.window = 300, .factor = 0.9, .iterations = most}, watch);
  if (stalled() && affords_dense_steps(options_, arrangement))
    descend(Solver::lm, {.window = 5, .factor = 0.8}, watch);
}

/// On a tight count, the gradient along the softest directions drowns in its rounding before the
/// goal is met. A new start would end the same way, but a least-squares step gets through.
void Attempt::descend_by(Solver solver, const Watch& watch) {
  descend(solver, {.window = solver == Solver::lm ? 20 : 500, .factor = 0.9}, watch);
  const bool drowned = stalled() && solver != Solver::lm && solver != Solver::gn &&
                       solution_.residual > options_.goal && solution_.residual < default_tolerance;
  if (!drowned) return;
  x_ = best_;
  if (affords_dense_steps(options_, solution_.arrangement)) {
    descend(Solver::lm, {.window = 5, .factor = 0.8}, watch);
  } else if (!solution_.arrangement.weighted &&
             options_.evaluator.value_or(EvaluatorKind::fast) == EvaluatorKind::fast) {
    // Only the softest directions are left, which conjugate residuals find after a long plateau.
    descend(Solver::gn, {.window = 3000, .factor = 0.9}, watch);
  }
  solution_.solver = solver;
}

void Attempt::converge(const Watch& watch) {
  const auto run = [&] {
    options_.solver ? descend_by(*options_.solver, watch) : descend_automatically(watch);
  };
  const EvaluatorKind cheapest = takes_newton_steps(options_, solution_.arrangement)
                                     ? EvaluatorKind::fast
                                     : cheapest_evaluator(options_.degree, solution_.arrangement);
  const bool pairwise = options_.evaluator == EvaluatorKind::pairwise;
  if (pairwise) {
    // The pair sum drowns in its own rounding below this; Weyl sums take over from there.
    aim_ = std::max(options_.goal, 1e-6 * options_.degree);
    use_evaluator(EvaluatorKind::pairwise);
    run();
    if (!stalled() && !converged()) return;
    solution_.residual = std::numeric_limits<double>::infinity();
  }
  aim_ = 0.4 * options_.goal;  // Room for the rounding errors of whoever checks.
  use_evaluator(pairwise ? cheapest : options_.evaluator.value_or(cheapest));
  run();
  if (stalled() && solution_.residual <= options_.goal) solution_.stop = Stop::converged;
  objective_.reset();
}

int Attempt::converge(const KickRule& rule, Random& random, const Watch& watch) {
  // A local minimum lies near other basins: a kick of this many spacings finds a design sooner than
  // a fresh start does, where half of it mostly falls back.
  constexpr double kick_size = 0.3;
  converge(watch);
  int kicks = 0;
  // A stall at a tiny residual is the end of the arithmetic, and no local minimum.
  while (kicks < rule.most && stalled() && solution_.residual > default_tolerance && !x_.empty()) {
    const double before = solution_.residual;
    Configuration shaken = unknowns_.to_configuration(best_);
    unknowns_.shake(shaken, kick_size, random);
    x_ = unknowns_.to_vector(shaken);
    converge(watch);
    ++kicks;
    if (solution_.residual <= rule.good_enough) break;
    if (rule.needs_progress && kicks > 1 && solution_.residual >= before) break;
  }
  return kicks;
}

Solution Attempt::solution() const {
  Solution solution = solution_;
  solution.configuration = !best_.empty() ? unknowns_.to_configuration(best_)
                           : zone_        ? unknowns_.to_configuration(zone_->everyones(x_))
                                          : unknowns_.to_configuration(x_);
  return solution;
}

}  // namespace tdesign
