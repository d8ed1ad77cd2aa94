#include "tdesign/designs/search/single.hpp"

#include <algorithm>
#include <tuple>

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/descent/spread.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/search/even_out.hpp"
#include "tdesign/designs/search/schedule.hpp"
#include "tdesign/designs/start/starts.hpp"

namespace tdesign {
namespace {

Solution solve_with_kicks(const SearchOptions& options, Solution start, Random& random,
                          const SolutionWatch& watch) {
  const int degree = options.descent.degree;
  const bool cheap = attempt_cost(degree, start.arrangement) < 1;
  const int retries = cheap ? 12 : start.arrangement.spare_unknowns(degree) < 0 ? 0 : 3;
  Attempt attempt(options.descent, std::move(start));
  // The user's own points are not shaken again once they are nearly a design.
  const int kicks =
      attempt.converge({.most = retries, .good_enough = options.start ? 0 : approximate_tolerance},
                       random, [&](const Progress& progress) {
                         return watch(progress, [&] { return attempt.solution(); });
                       });
  Solution solution = attempt.solution();
  solution.attempts = 1 + kicks;
  return solution;
}

/// Only a bound that the user has set is worth a walk.
int hops_for(const SearchOptions& options, const Arrangement& arrangement) {
  if (!options.max_mesh_ratio) return 0;
  const double cost = hop_cost(options.descent.degree, arrangement);
  if (has_slack(options.descent.degree, arrangement))
    return static_cast<int>(std::min(1 / cost, 12.0));
  return options.seconds > 0 ? 1000 : 6;
}

/// The mesh ratio is measured only where there is an aim for it.
Rated solve_start(const SearchOptions& options, Solution start, int hops, Random& random,
                  const SolutionWatch& watch) {
  const auto aim = mesh_aim(options, start.arrangement);
  // Spreading a fresh start saves a solve. Where it is dear or the work is limited, a design is
  // secured first.
  if (aim && !options.max_mesh_ratio && !options.descent.max_iterations && options.keep.empty() &&
      start.iterations == 0 && temper_of(options, start.arrangement) == Temper::plain &&
      has_slack(options.descent.degree, start.arrangement)) {
    start.configuration =
        spread(options.descent, start.arrangement, start.configuration, *aim,
               [&](const Progress& progress) { return watch(progress, [&] { return start; }); });
  }
  Rated best;
  best.solution = solve_with_kicks(options, std::move(start), random, watch);
  if (!aim || best.solution.stop != Stop::converged) return best;

  best = Rated(std::move(best.solution), options.descent.goal);
  const Watch keeping_best = [&](const Progress& progress) {
    return watch(progress, [&] { return best.solution; });
  };
  even_out(options.descent, best, *aim, keeping_best);
  walk(options.descent, best, *aim, hops, random, keeping_best);
  return best;
}

/// A solve may draw a free point onto another, most often onto a kept one, since such a pair acts
/// like a derivative there. That is bad luck, unless the kept points are as close themselves.
bool has_close_pair(const Rated& result) {
  const Arrangement& arrangement = result.solution.arrangement;
  if (arrangement.kept.empty()) return std::isinf(result.mesh_ratio);
  const double usual_hole = 5 / std::sqrt(static_cast<double>(arrangement.size()));
  const double kept_apart =
      measure_geometry(arrangement.kept.points()).separation.value_or(HUGE_VAL);
  return result.mesh_ratio > std::max(4.0, 2 * usual_hole / kept_apart);
}

/// Whether the request is still unmet after this many `starts`, and the effort allows one more.
bool deserves_new_start(const SearchOptions& options, const Rated& best, int starts) {
  const Solution& solution = best.solution;
  const Arrangement& arrangement = solution.arrangement;
  if (!options.starts_differ() || arrangement.orbits == 0) return false;
  const int degree = options.descent.degree;
  const double cost = attempt_cost(degree, arrangement) + hop_cost(degree, arrangement) +
                      (options.start == Start::extremal ? extremal_cost(degree, arrangement) : 0);
  if (starts * cost > Schedule::patience(options)) return false;
  if (solution.stop == Stop::stalled) {
    // Each start has its kicks. A stall at a tiny residual is the end of the arithmetic.
    return starts < 8 && solution.residual > default_tolerance &&
           arrangement.spare_unknowns(degree) >= 0;
  }
  if (solution.stop == Stop::converged && starts < 8 && mesh_aim(options, arrangement) &&
      has_close_pair(best))
    return true;
  const double bound = options.max_mesh_ratio.value_or(HUGE_VAL);
  // The ratios of other starts scatter by a few percent, so a wide miss is no bad luck.
  return solution.stop == Stop::converged && best.mesh_ratio > bound &&
         arrangement.least_mesh_ratio() <= bound && starts < 200 &&
         starts * std::min(best.mesh_ratio / bound - 1, 0.5) < 2;
}

}  // namespace

Solution solve_arrangement(const SearchOptions& options, Solution start, Random& random,
                           const SolutionWatch& watch) {
  bool go_on = true;
  const SolutionWatch latched = [&](const Progress& progress, const auto& best) {
    return go_on = watch(progress, best) && go_on;
  };
  const int hops = hops_for(options, start.arrangement);
  Rated best = solve_start(options, std::move(start), hops, random, latched);
  const Watch keeping_best = [&](const Progress& progress) {
    return latched(progress, [&] { return best.solution; });
  };
  for (int starts = 1; go_on && deserves_new_start(options, best, starts); ++starts) {
    const Arrangement& arrangement = best.solution.arrangement;
    Solution fresh{arrangement,
                   make_start(options.start.value(), options.descent.degree, arrangement, random,
                              *options.descent.team, keeping_best)};
    Rated next = solve_start(
        options, std::move(fresh), 0, random,
        [&](const Progress& progress, const auto& /*own best*/) { return keeping_best(progress); });
    const std::int64_t attempts = best.solution.attempts + next.solution.attempts;
    if (std::tie(next.mesh_ratio, next.solution.residual) <
        std::tie(best.mesh_ratio, best.solution.residual))
      best = std::move(next);
    best.solution.attempts = attempts;
    if (!go_on && best.solution.stop == Stop::stalled) best.solution.stop = Stop::halted;
  }
  return std::move(best.solution);
}

}  // namespace tdesign
