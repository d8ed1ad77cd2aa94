#include "tdesign/designs/search/lift.hpp"

#include "tdesign/designs/checks/sigma.hpp"
#include "tdesign/designs/search/single.hpp"
#include "tdesign/designs/start/climb.hpp"
#include "tdesign/designs/start/extremal.hpp"

namespace tdesign {

double seconds_for_sigma(int degree, std::size_t points) {
  return 20 + climbing_cost(degree, points);
}

Solution lift(const SearchOptions& options, Solution design, double wanted, Random& random,
              const SolutionWatch& watch) {
  const Arrangement arrangement = design.arrangement;
  if (arrangement.symmetry != Symmetry::none || !arrangement.kept.empty()) return design;
  const Team& team = *options.descent.team;
  const int degree = options.descent.degree,
            own_degree = extremal_degree(degree, arrangement.size());
  bool go_on = true;
  const SolutionWatch keeping_best = [&](const Progress& progress, const auto& /*own best*/) {
    return go_on = watch(progress, [&] { return design; }) && go_on;
  };
  // Zero unless it is resolved, which a small one is not in this time.
  const auto sigma_of = [&](const Solution& solution) {
    const auto proceed = [&] {
      return team.size() > 1 || keeping_best({"verify", arrangement.size()}, {});
    };
    const double seconds = seconds_for_sigma(degree, arrangement.size()) / 10;
    const Sigma sigma =
        team.rank() == 0
            ? least_singular_value(solution.configuration.representatives, degree, seconds, proceed)
            : Sigma{};
    double value = sigma.status == SigmaStatus::upper_bound ? 0 : sigma.value.value_or(0);
    team.broadcast({&value, 1}, 0);
    return value;
  };

  SearchOptions again = options;
  again.start = Start::extremal;
  double best = sigma_of(design);
  for (int effort = 1; effort <= 8 && best < wanted && go_on; effort *= 2) {
    Solution start = climb(own_degree, {arrangement, design.configuration},
                           effort * climbing_steps(own_degree), random, team, keeping_best);
    if (!go_on) break;
    Solution next = solve_arrangement(again, std::move(start), random, keeping_best);
    const double found = next.stop == Stop::converged ? sigma_of(next) : 0, before = best;
    next.attempts += design.attempts;
    if (found > best) {
      best = found;
      design = std::move(next);
    }
    // Twice the effort gains a tenth at the most.
    if (effort > 1 && best > 0 && (best < wanted / 1.3 || best <= before)) break;
  }
  return design;
}

}  // namespace tdesign
