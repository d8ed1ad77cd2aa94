#include "tdesign/designs/search/single.hpp"

#include <algorithm>

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/descent/spread.hpp"
#include "tdesign/designs/search/even_out.hpp"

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

}  // namespace

Solution solve_arrangement(const SearchOptions& options, Solution start, Random& random,
                           const SolutionWatch& watch) {
  const auto aim = mesh_aim(options, start.arrangement);
  // Spreading a fresh start saves a solve. Where it is dear or the work is limited, a design is
  // secured first.
  if (aim && !options.max_mesh_ratio && !options.descent.max_iterations && options.keep.empty() &&
      start.iterations == 0 && has_slack(options.descent.degree, start.arrangement)) {
    start.configuration =
        spread(options.descent, start.arrangement, start.configuration, *aim,
               [&](const Progress& progress) { return watch(progress, [&] { return start; }); });
  }
  Solution solution = solve_with_kicks(options, std::move(start), random, watch);
  if (!aim || solution.stop != Stop::converged) return solution;

  Rated best(std::move(solution), options.descent.goal);
  const Watch keeping_best = [&](const Progress& progress) {
    return watch(progress, [&] { return best.solution; });
  };
  even_out(options.descent, best, *aim, keeping_best);
  walk(options.descent, best, *aim, hops_for(options, best.solution.arrangement), random,
       keeping_best);
  return std::move(best.solution);
}

}  // namespace tdesign
