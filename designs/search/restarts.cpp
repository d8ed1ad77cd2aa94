#include "tdesign/designs/search/restarts.hpp"

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/start/repulsion.hpp"
#include "tdesign/designs/start/starts.hpp"

namespace tdesign {
namespace {

/// Solves from `next_start()` again, up to `rounds` times, until `best` has the mesh ratio `aim`.
/// Returns the number of restarts.
int improve_spread(Attempt& attempt, Solution& best, int rounds, double aim,
                   const std::function<Configuration()>& next_start, const Watch& watch) {
  double least = mesh_ratio_of(best);
  int round = 0;
  for (; round < rounds && least > aim && (attempt.converged() || attempt.stalled()); ++round) {
    attempt.restart(next_start());
    attempt.converge(watch);
    Solution next = attempt.solution();
    const double mesh_ratio = attempt.converged() ? mesh_ratio_of(next) : HUGE_VAL;
    if (mesh_ratio < least) best = std::move(next);
    least = std::min(least, mesh_ratio);
  }
  return round;
}

}  // namespace

double mesh_ratio_of(const Solution& solution) {
  const Geometry geometry = measure_geometry(solution.saved().points);
  return geometry.duplicates > 0 ? HUGE_VAL : geometry.mesh_ratio.value_or(HUGE_VAL);
}

Solution solve_with_restarts(const SearchOptions& options, Solution start, Random& random,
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
  Solution best = attempt.solution();
  int attempts = 1 + kicks;

  const Watch keeping_best = [&](const Progress& progress) {
    return watch(progress, [&] { return best; });
  };
  if (best.stop == Stop::converged && options.max_mesh_ratio && options.starts_differ()) {
    const auto fresh = [&] {
      return make_start(options.start.value_or(Start::relaxed), degree, best.arrangement, random,
                        *options.descent.team, keeping_best);
    };
    attempts += improve_spread(attempt, best, retries - kicks, *options.max_mesh_ratio, fresh,
                               keeping_best);
  }
  // A descent tends to draw some free points up against kept ones. A short push parts them; a long
  // one would undo the descent, and lead to the same design again.
  if (best.stop == Stop::converged && !options.keep.empty() && options.start == Start::relaxed) {
    const auto pushed_apart = [&] {
      return Configuration{repel(attempt.solution().configuration.representatives, options.keep, 2,
                                 *options.descent.team, keeping_best)};
    };
    improve_spread(attempt, best, cheap ? 8 : 2, 2.2, pushed_apart, keeping_best);
  }
  best.attempts = attempts;
  return best;
}

}  // namespace tdesign
