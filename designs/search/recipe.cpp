#include "tdesign/designs/search/recipe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdesign/designs/base/axis_counts.hpp"
#include "tdesign/designs/descent/costs.hpp"
#include "tdesign/designs/search/candidates.hpp"
#include "tdesign/designs/search/schedule.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {
namespace {

using Kind = Stage::Kind;

std::vector<Descent> descents_for(const Request& o, const Arrangement& arrangement, bool alone) {
  if (o.method == Method::paper)
    return {{o.solver.value_or(Solver::rbbtr), o.evaluator.value_or(EvaluatorKind::pairwise)}};
  const int t = o.degree;
  // Ranks that share an evaluator must take identical steps, but dense factorisations round
  // differently on different processors.
  const bool dense = alone && dense_solver_pays(t, arrangement),
             affords_dense =
                 dense || (alone && dense_cost(t, arrangement) < tuned::restart_seconds);
  const bool newton = o.solver ? o.solver == Solver::gn
                               : !dense && (o.evaluator ? o.evaluator == EvaluatorKind::fast &&
                                                              newton_suits(arrangement)
                                                        : newton_pays(t, arrangement));
  const bool pairwise = o.evaluator == EvaluatorKind::pairwise;
  const EvaluatorKind cheapest = newton ? EvaluatorKind::fast : cheapest_evaluator(t, arrangement),
                      kind = pairwise ? cheapest : o.evaluator.value_or(cheapest);
  std::vector<Descent> list;
  if (o.solver) {
    const bool matrix = o.solver == Solver::lm;
    list.push_back({*o.solver, kind, matrix ? tuned::asked_dense_patience : tuned::asked_patience});
    // On a tight count, the gradient along the softest directions drowns in its rounding before the
    // goal is met. A new start would end the same way, but a least-squares step gets through.
    if (!matrix && !newton) {
      list.push_back(affords_dense ? Descent{Solver::lm, kind, tuned::dense_patience, true}
                                   : Descent{Solver::gn, kind, tuned::finishing_patience, true});
    }
  } else {
    if (newton && alone && dense_finish_pays(t, arrangement)) {
      const double near = tuned::linear_residual * std::pow(arrangement.slack(t), 2);
      list.push_back({.solver = Solver::gn,
                      .evaluator = kind,
                      .patience = tuned::patience,
                      .hands_over = near});
      list.push_back({.solver = Solver::lm,
                      .evaluator = kind,
                      .patience = tuned::dense_patience,
                      .in_single = true});
    }
    if (newton) list.push_back({Solver::gn, kind, tuned::patience});
    list.push_back({Solver::lbfgs, kind, tuned::patience});
    // Far from a design a factorisation gains little, so L-BFGS first has the time of a few.
    const double per_step = dense_step_cost(t, arrangement) / evaluation_cost(t, arrangement);
    if (dense) list.back().patience.iterations = std::llround(std::max(150.0, 4 * per_step));
    if (affords_dense) list.push_back({Solver::lm, kind, tuned::dense_patience});
  }
  if (pairwise)
    list.insert(list.begin(),
                {list.front().solver, EvaluatorKind::pairwise, list.front().patience});
  return list;
}

Recipe without_stages(const Request& o, const Arrangement& arrangement, const Team& team) {
  return {.arrangement = arrangement,
          .can_move = arrangement.orbits > 0 && arrangement.spare_unknowns(o.degree) >= 2 &&
                      arrangement.slack(o.degree) >= tuned::least_slack,
          .descent = {o.degree, descents_for(o, arrangement, team.size() == 1), o.goal(),
                      o.max_iterations, &team}};
}

/// An axis that was not asked for serves to save time, so it does not raise the effort.
bool spreads_cheaply(const Request& o, const Arrangement& arrangement) {
  const bool unasked = !o.symmetry && !is_tight(o.degree, arrangement.size(), o.weighted);
  const Arrangement plain{.orbits = arrangement.size(), .weighted = o.weighted};
  return hop_cost(o.degree, unasked ? plain : arrangement) < tuned::cheap_spread;
}

bool puts_speed_first(const Arrangement& arrangement) {
  return arrangement.symmetry == Symmetry::none && arrangement.size() > tuned::least_for_quick;
}

/// The mesh ratio for mend(), where that suits: for a large design with unknowns to spare.
std::optional<double> mending_aim(const Request& o, const Arrangement& arrangement) {
  const double fill =
      static_cast<double>(arrangement.size()) / static_cast<double>(harmonic_count(o.degree));
  const double least = arrangement.least_mesh_ratio();
  if (o.start != Start::relaxed || !arrangement.kept.empty() || arrangement.weighted ||
      fill < tuned::least_mended_fill || least > tuned::mended_mesh_ratio ||
      spreads_cheaply(o, arrangement))
    return std::nullopt;
  const double usual =
      puts_speed_first(arrangement) ? tuned::quick_mesh_ratio : tuned::mended_mesh_ratio;
  // Round an empty axis, the equations of order zero keep the first ring a little wider.
  return std::max(
      {std::min(usual, o.max_mesh_ratio.value_or(usual)), 1.06 * least, tuned::least_mended});
}

/// The user's bound, or the default where it applies to this arrangement.
std::optional<double> mesh_aim(const Request& o, const Arrangement& arrangement) {
  if (o.max_mesh_ratio) return o.max_mesh_ratio;
  if (o.start == Start::extremal) return tuned::extremal_mesh_ratio;
  // Any other start is chosen for its own sake, and so is a solver or an evaluator.
  if (o.start != Start::relaxed) return std::nullopt;
  const bool cheap = spreads_cheaply(o, arrangement);
  // A descent draws free points up against kept ones, so these are parted at any size.
  if (!o.keep.empty()) return cheap ? tuned::usual_mesh_ratio : tuned::kept_mesh_ratio;
  if (o.solver || o.evaluator) return std::nullopt;
  // Where speed comes first, the result is not worth a second look.
  if (!cheap) return puts_speed_first(arrangement) ? std::nullopt : mending_aim(o, arrangement);
  const bool high_axis = arrangement.group().axial.fold > 5;
  return std::max(tuned::usual_mesh_ratio, high_axis ? 1.2 * arrangement.least_mesh_ratio() : 0);
}

/// A start that the penalty will spread should be even, and any other quick to solve from.
DiscLaw discs_for(const Request& o, const Arrangement& arrangement) {
  const bool even = o.start != Start::relaxed || o.weighted || mesh_aim(o, arrangement) ||
                    spreads_cheaply(o, arrangement);
  return even && !mending_aim(o, arrangement) ? tuned::even_discs : tuned::quick_discs;
}

/// All from the solve on, for an arrangement that has the run to itself.
void add_solve(const Request& o, Recipe& recipe) {
  const Arrangement& arrangement = recipe.arrangement;
  const double cost = attempt_cost(o.degree, arrangement), hop = hop_cost(o.degree, arrangement);
  const bool enough = arrangement.spare_unknowns(o.degree) >= 0;
  // The user's own points are not shaken again once they are nearly a design.
  recipe.kicks = {.most = cost < 1 ? tuned::cheap_kicks
                          : enough ? tuned::usual_kicks
                                   : 0,
                  .good_enough = o.start ? 0 : approximate_tolerance};
  recipe.stages.push_back({Kind::solve});
  const auto aim = mesh_aim(o, arrangement);
  if (aim && recipe.can_move) recipe.stages.push_back({Kind::even_out, *aim});
  if (!aim && recipe.can_move && !o.start)
    recipe.stages.push_back({Kind::tidy, spreads_cheaply(o, arrangement) ? tuned::usual_mesh_ratio
                                                                         : tuned::kept_mesh_ratio});
  // Only a bound that the user has set is worth a walk.
  const int hops = recipe.can_move ? static_cast<int>(std::min(1 / hop, 12.0))
                   : o.time_limit  ? 1000
                                   : 6;
  if (o.max_mesh_ratio && hops > 0) recipe.stages.push_back({Kind::walk, *o.max_mesh_ratio, hops});
  const double again =
      cost + hop + (o.start == Start::extremal ? extremal_cost(o.degree, arrangement) : 0);
  const auto starts =
      static_cast<int>(std::min(Schedule::patience(o) / again, o.max_mesh_ratio ? 200.0 : 8.0));
  if (starts > 0 && o.starts_differ() && arrangement.orbits > 0 && enough &&
      arrangement.least_mesh_ratio() <= o.max_mesh_ratio.value_or(HUGE_VAL))
    recipe.stages.push_back({Kind::restart, aim.value_or(0), starts});
}

/// Under an n-fold axis every stage has one n-th of the work. An empty five-fold pole would raise
/// the mesh ratio to 1.77, and a four-fold one allows 1.5.
std::optional<Arrangement> with_an_axis(const Request& o, std::size_t points) {
  if (o.symmetry || o.start != Start::relaxed || o.min_sigma || points < tuned::least_for_axis)
    return std::nullopt;
  for (const int fold : {4, 3}) {
    const auto fitting = arrangements_of({axial_group(AxialFamily::cn, fold), o.weighted}, points);
    if (!fitting.empty() && allows_full_rank(fitting.front(), o.degree) &&
        1.12 * fitting.front().least_mesh_ratio() <= o.max_mesh_ratio.value_or(HUGE_VAL))
      return fitting.front();
  }
  return std::nullopt;
}

/// The arrangement to begin with, and whether a search should go on to others. One will do where it
/// is likely to succeed, or where attempts are too long to repeat.
std::pair<Arrangement, bool> first_arrangement(const Request& o) {
  const auto n = static_cast<std::size_t>(o.points.value_or(0));
  if (o.given) return {o.given->arrangement, false};
  if (o.points && (o.method == Method::paper || !o.keep.empty()))
    return {arrangements_of(o.pattern(), n).front(), false};
  if (o.points && !is_tight(o.degree, n, o.weighted)) {
    if (const auto axial = with_an_axis(o, n)) return {*axial, false};
    // A large group can leave no slack even here.
    Arrangement first = arrangements_of(o.pattern(), n).front();
    if (!o.symmetry || first.spare_unknowns(o.degree) >= 8) return {first, false};
  }
  Schedule schedule(o, candidate_arrangements(o));
  const std::size_t first = schedule.next_round(1).front().candidate;
  return {schedule.arrangement(first), o.fewest || !schedule.is_large(first)};
}

}  // namespace

Recipe recipe_for_run(const Request& o, const Solution& resumed) {
  auto [arrangement, searches] = first_arrangement(o);
  // Another release may have chosen another group.
  const bool started = std::isfinite(resumed.residual);
  if (started && !searches) arrangement = resumed.arrangement;
  Recipe recipe = without_stages(o, arrangement, searches ? Team::alone() : *o.team);
  if (searches) {
    recipe.stages = {{Kind::search}};
    return recipe;
  }
  if (!started) recipe.stages.push_back({Kind::start});
  if (o.method == Method::paper) {
    recipe.stages.push_back({Kind::paper});
    return recipe;
  }
  const auto aim = mesh_aim(o, arrangement), mended = mending_aim(o, arrangement);
  recipe.mends = mended.has_value();
  recipe.discs = discs_for(o, arrangement);
  // The penalty may take long, so where the work is limited or a bound is set, a design comes
  // first.
  const bool spreads = mended || (aim && !o.max_mesh_ratio && !o.max_iterations && o.keep.empty());
  if (spreads && resumed.iterations == 0 && recipe.can_move)
    recipe.stages.push_back({Kind::spread, mended ? *mended : aim.value_or(0)});
  add_solve(o, recipe);
  if (o.min_sigma && arrangement.symmetry == Symmetry::none && o.keep.empty())
    recipe.stages.push_back({Kind::lift, *o.min_sigma});
  return recipe;
}

Recipe recipe_for_attempt(const Request& o, const Arrangement& arrangement) {
  Recipe recipe = without_stages(o, arrangement, Team::alone());
  recipe.kicks = {.most = tuned::usual_kicks, .needs_progress = true};
  recipe.stages = {{Kind::start}, {Kind::solve}};
  // A search for the fewest points spends nothing on the designs that it is about to pass.
  const auto aim = o.fewest ? o.max_mesh_ratio : mesh_aim(o, arrangement);
  if (aim && recipe.can_move) recipe.stages.push_back({Kind::even_out, *aim});
  return recipe;
}

Recipe recipe_for_walk(const Request& o, const Arrangement& arrangement, double aim) {
  Recipe recipe = without_stages(o, arrangement, Team::alone());
  recipe.stages = {{Kind::walk, aim, tuned::hops_in_a_walk}};
  return recipe;
}

Recipe recipe_for_lift(const Request& o, const Arrangement& arrangement) {
  Request extremal = o;
  extremal.start = Start::extremal;
  Recipe recipe = without_stages(extremal, arrangement, *o.team);
  add_solve(extremal, recipe);
  std::erase_if(recipe.stages, [](const Stage& stage) { return stage.kind == Kind::restart; });
  return recipe;
}

std::string names_of_stages(const Recipe& recipe) {
  std::string text;
  for (const Stage& stage : recipe.stages)
    text += (text.empty() ? "" : ", ") + stage_names(stage.kind);
  return text;
}

std::vector<std::string> describe(const Request& o, const Recipe& recipe) {
  std::vector<std::string> solvers, lines;
  for (const Descent& descent : recipe.descent.descents)
    solvers.push_back(
        fmt::format("{} ({})", solver_names(descent.solver), evaluator_names(descent.evaluator)));
  const auto sentence = [&](const Stage& stage) {
    switch (stage.kind) {
      case Kind::start:
        return fmt::format("{} points from {}, with the symmetry {}", recipe.arrangement.size(),
                           o.start ? "the " + start_names(*o.start) + " start" : "those given",
                           symmetry_names(recipe.arrangement.symmetry));
      case Kind::spread: return fmt::format("move them towards a mesh ratio of {:.3g}", stage.aim);
      case Kind::paper:
        return fmt::format("minimise the squared residual A by {}, as the paper does",
                           solvers.front());
      case Kind::solve:
        return fmt::format(
            "reach a residual of {:.1e} by {}; after a stall, shake the points up to {} times",
            o.goal(), fmt::join(solvers, ", or else "), recipe.kicks.most);
      case Kind::even_out:
        return fmt::format("spread and solve again while the mesh ratio is above {:.3g}",
                           stage.aim);
      case Kind::tidy:
        return fmt::format(
            "if the points have moved far, spread them towards a mesh ratio of {:.3g}", stage.aim);
      case Kind::walk:
        return fmt::format("if it still is above {:.3g}, try up to {} designs nearby", stage.aim,
                           stage.rounds);
      case Kind::restart:
        return fmt::format("if the result falls short, try up to {} new starts", stage.rounds);
      case Kind::search:
        return fmt::format("try up to {} choices of symmetry and size; the first has these stages",
                           candidate_arrangements(o).size());
      case Kind::lift: break;
    }
    return fmt::format("move the points to raise sigma_min, and solve again, until it is {:g}",
                       stage.aim);
  };
  for (const Stage& stage : recipe.stages)
    lines.push_back(stage_names(stage.kind) + ": " + sentence(stage));
  if (!recipe.has(Kind::search)) return lines;
  for (const std::string& line : describe(o, recipe_for_attempt(o, recipe.arrangement)))
    lines.push_back("  " + line);
  return lines;
}

}  // namespace tdesign
