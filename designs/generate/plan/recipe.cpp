#include "tdesign/designs/generate/plan/recipe.hpp"

#include "tdesign/designs/generate/plan/candidates.hpp"
#include "tdesign/designs/generate/plan/schedule.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/spread/discs.hpp"
#include "tdesign/designs/symmetry/axis_counts.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {
namespace {

using Kind = Stage::Kind;

// Which solvers run?

/// Ranks must take identical steps, but a factorisation rounds differently on different processors.
bool matrix_pays(int degree, const Arrangement& arrangement, const Team& team) {
  return team.size() == 1 && dense_solver_pays(degree, arrangement);
}

bool matrix_is_affordable(int degree, const Arrangement& arrangement, const Team& team) {
  return matrix_pays(degree, arrangement, team) ||
         (team.size() == 1 && dense_cost(degree, arrangement) < tuned::restart_seconds);
}

bool uses_newton(const Request& o, const Arrangement& arrangement, const Team& team) {
  if (o.solver) return o.solver == Solver::gn;
  if (matrix_pays(o.degree, arrangement, team)) return false;
  if (o.evaluator) return o.evaluator == EvaluatorKind::fast && newton_suits(arrangement);
  return newton_pays(o.degree, arrangement);
}

/// The evaluator of the Weyl sums. The pair sum gives none, and cannot finish a solve.
EvaluatorKind evaluator_for(const Request& o, const Arrangement& arrangement, const Team& team) {
  if (o.evaluator && o.evaluator != EvaluatorKind::pairwise) return *o.evaluator;
  if (uses_newton(o, arrangement, team)) return EvaluatorKind::fast;
  return cheapest_evaluator(o.degree, arrangement);
}

std::vector<SolverTurn> turns_with(Solver asked, EvaluatorKind kind, bool affords_matrix) {
  if (asked == Solver::lm) return {{asked, kind, tuned::asked_dense_patience}};
  if (asked == Solver::gn) return {{asked, kind, tuned::asked_patience}};
  // With few points, the gradient along the softest directions drowns in its rounding before the
  // goal is met. A new start would end the same way, but a least-squares step gets through.
  return {{asked, kind, tuned::asked_patience},
          affords_matrix ? SolverTurn{Solver::lm, kind, tuned::dense_patience, true}
                         : SolverTurn{Solver::gn, kind, tuned::finishing_patience, true}};
}

std::vector<SolverTurn> usual_turns(const Request& o, const Arrangement& arrangement,
                                    const Team& team) {
  const int t = o.degree;
  const EvaluatorKind kind = evaluator_for(o, arrangement, team);
  std::vector<SolverTurn> turns;
  if (uses_newton(o, arrangement, team)) {
    if (team.size() == 1 && dense_finish_pays(t, arrangement)) {
      const double nearly_linear = tuned::linear_residual * std::pow(arrangement.slack(t), 2);
      turns.push_back({Solver::gn, kind, tuned::patience});
      turns.back().hands_over = nearly_linear;
      turns.push_back({Solver::lm, kind, tuned::dense_patience});
      turns.back().in_single = true;
    }
    turns.push_back({Solver::gn, kind, tuned::patience});
  }
  turns.push_back({Solver::lbfgs, kind, tuned::patience});
  if (matrix_pays(t, arrangement, team)) {
    const double per_step = dense_step_cost(t, arrangement) / evaluation_cost(t, arrangement);
    turns.back().patience.iterations =
        std::llround(std::max(tuned::least_before_matrix, tuned::steps_before_matrix * per_step));
  }
  if (matrix_is_affordable(t, arrangement, team))
    turns.push_back({Solver::lm, kind, tuned::dense_patience});
  return turns;
}

/// With a tolerance, the paper's solver goes on past its stopping rule, by Weyl sums.
std::vector<SolverTurn> paper_turns(const Request& o, const Arrangement& arrangement) {
  const SolverTurn published{o.solver.value_or(Solver::rbbtr),
                             o.evaluator.value_or(EvaluatorKind::pairwise)};
  if (!o.tolerance) return {published};
  const EvaluatorKind kind = published.evaluator == EvaluatorKind::pairwise
                                 ? cheapest_evaluator(o.degree, arrangement)
                                 : published.evaluator;
  return {published, {published.solver, kind, tuned::asked_patience}};
}

std::vector<SolverTurn> turns_for(const Request& o, const Arrangement& arrangement,
                                  const Team& team) {
  if (o.method == Method::paper) return paper_turns(o, arrangement);
  std::vector<SolverTurn> turns =
      o.solver ? turns_with(*o.solver, evaluator_for(o, arrangement, team),
                            matrix_is_affordable(o.degree, arrangement, team))
               : usual_turns(o, arrangement, team);
  if (o.evaluator == EvaluatorKind::pairwise) {
    SolverTurn rough{turns.front().solver, EvaluatorKind::pairwise, turns.front().patience};
    rough.hands_over = std::max(o.goal(), tuned::least_pair_residual * o.degree);
    turns.insert(turns.begin(), rough);
  }
  return turns;
}

// How even should the points be, and by what means?

bool has_room_to_move(int degree, const Arrangement& arrangement) {
  return arrangement.orbits > 0 && arrangement.spare_unknowns(degree) >= 2 &&
         arrangement.slack(degree) >= tuned::least_slack;
}

/// An axis that was not asked for serves to save time, so it does not raise the effort.
bool spreads_cheaply(const Request& o, const Arrangement& arrangement) {
  const bool unasked = !o.symmetry && !is_near_fewest(o.degree, arrangement.size(), o.weighted);
  const Arrangement plain{.orbits = arrangement.size(), .weighted = o.weighted};
  return nearby_try_cost(o.degree, unasked ? plain : arrangement) < tuned::cheap_spread;
}

/// Discs suit a large design that has unknowns to spare.
bool spreads_by_discs(const Request& o, const Arrangement& arrangement) {
  if (o.start != Start::relaxed || !arrangement.kept.empty() || arrangement.weighted) return false;
  const double fill =
      static_cast<double>(arrangement.size()) / static_cast<double>(harmonic_count(o.degree));
  if (fill < tuned::least_fill_for_discs) return false;
  if (arrangement.least_mesh_ratio() > tuned::disc_mesh_ratio) return false;
  return !spreads_cheaply(o, arrangement);
}

double aim_of_discs(const Request& o, const Arrangement& arrangement) {
  const double usual = tuned::disc_mesh_ratio;
  return std::max({std::min(usual, o.max_mesh_ratio.value_or(usual)),
                   has_polar_pattern(arrangement)
                       ? usual
                       : tuned::discs_above_axis * arrangement.least_mesh_ratio(),
                   tuned::least_disc_mesh_ratio});
}

/// The aim for points that the user has supplied, to refine or to keep.
double aim_for_given_points(const Request& o, const Arrangement& arrangement) {
  return spreads_cheaply(o, arrangement) ? tuned::usual_mesh_ratio : tuned::kept_mesh_ratio;
}

/// The mesh ratio that the finished design is held to, if there is one.
std::optional<double> mesh_aim(const Request& o, const Arrangement& arrangement) {
  if (o.max_mesh_ratio) return o.max_mesh_ratio;
  if (o.start == Start::extremal) return tuned::extremal_mesh_ratio;
  // Any other start is chosen for its own sake, and so is a solver or an evaluator.
  if (o.start != Start::relaxed) return std::nullopt;
  // A solve draws free points up against kept ones, so these are parted at any size.
  if (!o.keep.empty()) return aim_for_given_points(o, arrangement);
  if (o.solver || o.evaluator) return std::nullopt;
  if (spreads_cheaply(o, arrangement)) {
    if (arrangement.group().axial.fold < tuned::high_fold) return tuned::usual_mesh_ratio;
    return std::max(tuned::usual_mesh_ratio,
                    tuned::above_high_axis * arrangement.least_mesh_ratio());
  }
  if (o.weighted && !o.symmetry) return tuned::large_rule_mesh_ratio;
  if (!spreads_by_discs(o, arrangement)) return std::nullopt;
  // Another pass costs a whole solve, which is long without a symmetry or with little slack.
  const bool solves_quickly =
      arrangement.symmetry != Symmetry::none && arrangement.slack(o.degree) >= tuned::ample_slack;
  return std::max(aim_of_discs(o, arrangement), solves_quickly ? 0 : tuned::tolerated_mesh_ratio);
}

/// The mesh ratio to which the start is spread before the first solve, if it is.
std::optional<double> aim_before_solve(const Request& o, const Arrangement& arrangement) {
  if (spreads_by_discs(o, arrangement)) return aim_of_discs(o, arrangement);
  // The penalty may take long, so a design comes first where the work is limited or may fail.
  if (o.max_mesh_ratio || o.max_iterations || !o.keep.empty()) return std::nullopt;
  return mesh_aim(o, arrangement);
}

/// A start that the penalty will spread should be even. Any other should be quick to solve from.
bool needs_even_start(const Request& o, const Arrangement& arrangement) {
  if (spreads_by_discs(o, arrangement)) return false;
  return o.start != Start::relaxed || o.weighted || mesh_aim(o, arrangement) ||
         spreads_cheaply(o, arrangement);
}

// How hard does the run try when a solve falls short?

int most_shakes(int degree, const Arrangement& arrangement) {
  if (attempt_cost(degree, arrangement) < tuned::cheap_solve) return tuned::cheap_shakes;
  return arrangement.spare_unknowns(degree) >= 0 ? tuned::usual_shakes : 0;
}

/// Trying other designs nearby is slow, so it is done only for a bound that the user has set.
int most_nearby_tries(const Request& o, const Arrangement& arrangement) {
  if (!o.max_mesh_ratio) return 0;
  if (!has_room_to_move(o.degree, arrangement))
    return o.time_limit ? tuned::timed_rigid_tries : tuned::rigid_tries;
  return static_cast<int>(std::min(tuned::nearby_seconds / nearby_try_cost(o.degree, arrangement),
                                   tuned::most_nearby_tries));
}

int most_restarts(const Request& o, const Arrangement& arrangement) {
  if (!o.starts_differ() || arrangement.orbits == 0) return 0;
  if (arrangement.spare_unknowns(o.degree) < 0) return 0;
  if (arrangement.least_mesh_ratio() > o.max_mesh_ratio.value_or(HUGE_VAL)) return 0;
  double cost = attempt_cost(o.degree, arrangement) + nearby_try_cost(o.degree, arrangement);
  if (o.start == Start::extremal) cost += extremal_cost(o.degree, arrangement);
  const bool is_hard = o.max_mesh_ratio || !o.keep.empty();
  return static_cast<int>(std::min(Schedule::patience(o) / cost,
                                   is_hard ? tuned::hard_restarts : tuned::usual_restarts));
}

/// The sigma_min that the design is held to, if the run can raise it.
std::optional<double> sigma_aim(const Request& o, const Arrangement& arrangement) {
  // Most groups with mirrors or inversion make a square basis matrix singular.
  if (!arrangement.is_cyclic() || !o.keep.empty() || o.weighted) return std::nullopt;
  if (arrangement.symmetry != Symmetry::none && !allows_full_rank(arrangement, o.degree))
    return std::nullopt;
  if (o.min_sigma) return o.min_sigma;
  if (o.start != Start::extremal || o.sigma == SigmaMode::skip) return std::nullopt;
  if (o.degree < tuned::least_for_usual_sigma || arrangement.size() != harmonic_count(o.degree))
    return std::nullopt;
  return tuned::usual_sigma;
}

/// An entry's count may have taken a long search, which one run cannot be sure to repeat. But a
/// user who chooses the method wants to see what that method finds.
bool may_take_entry(const Request& o) {
  return o.points && o.start == Start::relaxed && !o.solver && !o.evaluator && !o.off_mirrors &&
         !o.max_iterations;
}

// Which symmetry do the points get?

bool gains_from_axis(const Request& o, std::size_t points) {
  if (o.symmetry) return false;
  if (o.start == Start::extremal) return points >= tuned::least_for_extremal_axis;
  return o.start == Start::relaxed && points >= tuned::least_for_axis;
}

/// An empty five-fold pole allows the default's mesh ratio, but only where discs spread a design
/// that has ample slack.
bool affords_five_fold(const Request& o, const Arrangement& arrangement) {
  return arrangement.size() >= tuned::least_for_five_fold && spreads_by_discs(o, arrangement) &&
         arrangement.slack(o.degree) >= tuned::ample_slack && !o.max_mesh_ratio;
}

/// Under an n-fold axis every stage has one n-th of the work, so this takes the highest fold that
/// leaves the points even enough.
std::optional<Arrangement> with_an_axis(const Request& o, std::size_t points) {
  if (!gains_from_axis(o, points)) return std::nullopt;
  for (const int fold : {5, 4, 3}) {
    const auto fitting = arrangements_of({axial_group(AxialFamily::cn, fold), o.weighted}, points);
    if (fitting.empty() || !allows_full_rank(fitting.front(), o.degree)) continue;
    if (fold == 5 && !affords_five_fold(o, fitting.front())) continue;
    if (tuned::bound_above_axis * fitting.front().least_mesh_ratio() <=
        o.max_mesh_ratio.value_or(HUGE_VAL))
      return fitting.front();
  }
  return std::nullopt;
}

/// The arrangement, if the request leaves no choice or the first choice is likely to succeed.
std::optional<Arrangement> evident_arrangement(const Request& o) {
  if (o.given) return o.given->arrangement;
  if (!o.points) return std::nullopt;
  const auto n = static_cast<std::size_t>(*o.points);
  if (o.method == Method::paper || !o.keep.empty()) return arrangements_of(o.pattern(), n).front();
  if (is_near_fewest(o.degree, n, o.weighted)) return std::nullopt;
  if (auto axial = with_an_axis(o, n)) return axial;
  Arrangement first = arrangements_of(o.pattern(), n).front();
  // A large group can leave no slack even with many points.
  if (o.symmetry && first.spare_unknowns(o.degree) < tuned::ample_spare) return std::nullopt;
  return first;
}

// The recipes.

Recipe without_stages(const Request& o, const Arrangement& arrangement, const Team& team) {
  return {
      .arrangement = arrangement,
      .can_move = has_room_to_move(o.degree, arrangement),
      .descent = {o.degree, turns_for(o, arrangement, team), o.goal(), o.max_iterations, &team}};
}

/// Adds the solve, and the stages that make its result more even.
void add_solve(const Request& o, Recipe& recipe) {
  const Arrangement& arrangement = recipe.arrangement;
  // The user's own points are not shaken again once they are nearly a design.
  recipe.shakes = {.most = most_shakes(o.degree, arrangement),
                   .good_enough = o.start ? 0 : approximate_tolerance};
  recipe.stages.push_back({Kind::solve});
  const auto aim = mesh_aim(o, arrangement);
  if (recipe.can_move && aim) recipe.stages.push_back({Kind::even_out, *aim});
  if (recipe.can_move && !aim && !o.start)
    recipe.stages.push_back({Kind::tidy, aim_for_given_points(o, arrangement)});
  if (const int tries = most_nearby_tries(o, arrangement); tries > 0)
    recipe.stages.push_back({Kind::nearby, aim.value_or(0), tries});
}

Recipe recipe_for_one(const Request& o, const Arrangement& chosen, const Solution& resumed) {
  // A checkpoint may come from a release that chose another group.
  const bool started = std::isfinite(resumed.residual);
  const Arrangement& arrangement = started ? resumed.arrangement : chosen;
  Recipe recipe = without_stages(o, arrangement, *o.team);
  if (!started) recipe.stages.push_back({Kind::start});
  if (o.method == Method::paper) {
    recipe.stages.push_back({Kind::paper});
    return recipe;
  }
  recipe.by_discs = spreads_by_discs(o, arrangement);
  recipe.discs = needs_even_start(o, arrangement) ? tuned::even_discs : tuned::quick_discs;
  if (const auto aim = aim_before_solve(o, arrangement);
      aim && resumed.iterations == 0 && recipe.can_move)
    recipe.stages.push_back({Kind::spread, *aim});
  add_solve(o, recipe);
  if (const int starts = most_restarts(o, arrangement); starts > 0)
    recipe.stages.push_back({Kind::restart, mesh_aim(o, arrangement).value_or(0), starts});
  if (const auto aim = sigma_aim(o, arrangement))
    recipe.stages.push_back({Kind::raise_sigma, *aim});
  return recipe;
}

}  // namespace

Start usual_start(const Request& o) {
  if (o.points != static_cast<std::int64_t>(harmonic_count(o.degree))) return Start::relaxed;
  if (o.method == Method::paper)
    return o.degree <= last_paper_degree ? Start::extremal : Start::relaxed;
  if (!o.keep.empty() || o.symmetry.value_or(Symmetry::none) != Symmetry::none)
    return Start::relaxed;
  return o.min_sigma ? Start::extremal : Start::relaxed;
}

Recipe recipe_for_run(const Request& o, const Solution& resumed) {
  if (const auto arrangement = evident_arrangement(o))
    return recipe_for_one(o, *arrangement, resumed);
  Schedule schedule(o, candidate_arrangements(o));
  const std::size_t first = schedule.most_promising();
  // Attempts that are too long to repeat make no search.
  if (!o.fewest && schedule.is_large(first))
    return recipe_for_one(o, schedule.arrangement(first), resumed);
  Recipe recipe = without_stages(o, schedule.arrangement(first), one_process());
  recipe.stages = {{Kind::search}};
  recipe.schedule = std::move(schedule);
  recipe.falls_back_on_catalogue = may_take_entry(o);
  return recipe;
}

Recipe recipe_for_attempt(const Request& o, const Arrangement& arrangement) {
  Recipe recipe = without_stages(o, arrangement, one_process());
  recipe.shakes = {.most = tuned::usual_shakes, .needs_progress = true};
  recipe.stages = {{Kind::start}, {Kind::solve}};
  // A search for the fewest points spends nothing on the designs that it is about to pass.
  const auto aim = o.fewest ? o.max_mesh_ratio : mesh_aim(o, arrangement);
  if (aim && recipe.can_move) recipe.stages.push_back({Kind::even_out, *aim});
  return recipe;
}

Recipe recipe_for_nearby(const Request& o, const Arrangement& arrangement, double aim) {
  Recipe recipe = without_stages(o, arrangement, one_process());
  recipe.stages = {{Kind::nearby, aim, tuned::nearby_tries}};
  return recipe;
}

Recipe recipe_after_ascent(const Request& o, const Arrangement& arrangement) {
  Request extremal = o;
  extremal.start = Start::extremal;
  Recipe recipe = without_stages(extremal, arrangement, *o.team);
  add_solve(extremal, recipe);
  return recipe;
}

}  // namespace tdesign
