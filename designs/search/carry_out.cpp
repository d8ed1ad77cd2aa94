#include "tdesign/designs/search/carry_out.hpp"

#include "tdesign/designs/checks/sigma.hpp"
#include "tdesign/designs/descent/costs.hpp"
#include "tdesign/designs/descent/paper.hpp"
#include "tdesign/designs/search/even_out.hpp"
#include "tdesign/designs/search/search.hpp"
#include "tdesign/designs/start/climb.hpp"
#include "tdesign/designs/start/starts.hpp"

namespace tdesign {
namespace {

/// Zero unless it is resolved, which a small one is not in this time.
double resolved_sigma(const Request& o, const Solution& design, Latch& proceed) {
  const Points& points = design.configuration.representatives;
  const auto go_on = [&] { return o.team->size() > 1 || proceed({"verify", points.size()}); };
  const double seconds = seconds_for_sigma(o.degree, points.size()) / 10;
  const Sigma sigma =
      o.team->rank() == 0 ? least_singular_value(points, o.degree, seconds, go_on) : Sigma{};
  double value = sigma.status == SigmaStatus::upper_bound ? 0 : sigma.value.value_or(0);
  o.team->broadcast({&value, 1}, 0);
  return value;
}

/// Climbs from the design and solves again, with more effort each time, while that helps.
void lift(const Request& o, Solution& design, double wanted, Random& random, Latch& proceed) {
  const Recipe recipe = recipe_for_lift(o, design.arrangement);
  const int degree = extremal_degree(o.degree, design.arrangement.size());
  const Observer unsaved{[&](const Progress& p, const auto& /*best*/) { return proceed(p); }};
  double best = resolved_sigma(o, design, proceed);
  for (int effort = 1; effort <= 8 && best < wanted && proceed.open; effort *= 2) {
    Solution next = climb(degree, {design.arrangement, design.configuration},
                          effort * climbing_steps(degree), random, *o.team, unsaved.watch);
    if (!proceed.open) break;
    next = carry_out(o, recipe, std::move(next), random, unsaved);
    const double found = next.stop == Stop::converged ? resolved_sigma(o, next, proceed) : 0,
                 before = best;
    next.attempts += design.attempts;
    if (found > best) {
      best = found;
      design = std::move(next);
    }
    // Twice the effort gains a tenth at the most.
    if (effort > 1 && best > 0 && (best < wanted / 1.3 || best <= before)) break;
  }
}

Solution solve(const Recipe& recipe, Solution start, Random& random, const SolutionWatch& watch) {
  Attempt attempt(recipe.descent, std::move(start));
  const int kicks = attempt.converge(recipe.kicks, random, [&](const Progress& progress) {
    return watch(progress, [&] { return attempt.solution(); });
  });
  Solution solution = attempt.solution();
  solution.attempts = 1 + kicks;
  return solution;
}

}  // namespace

double seconds_for_sigma(int degree, std::size_t points) {
  return 20 + climbing_cost(degree, points);
}

Solution carry_out(const Request& o, const Recipe& recipe, Solution best, Random& random,
                   const Observer& observer) {
  const DescentOptions& descent = recipe.descent;
  Latch proceed{[&](const Progress& p) { return observer.watch(p, [&] { return best; }); }};
  const SolutionWatch watch = [&](const Progress& progress, const auto& own_best) {
    return proceed.open = observer.watch(progress, own_best) && proceed.open;
  };
  for (const auto& [kind, aim, rounds] : recipe.stages) {
    const bool is_design = proceed.open && best.stop == Stop::converged;
    switch (kind) {
      case Stage::Kind::start:
        if (best.start_steps == 0 || o.start != Start::extremal) best = {recipe.arrangement};
        best.attempts = 1;
        if (o.start) {
          best = make_start(*o.start, o.degree, std::move(best), random, *descent.team, watch,
                            recipe.discs);
        } else {
          best.configuration = o.given->configuration;
        }
        if (!proceed.open && observer.ends_at_start && observer.ends_at_start()) return best;
        break;
      case Stage::Kind::spread:
        best.configuration = spread_by(recipe.mends, descent, best, aim, proceed);
        break;
      case Stage::Kind::paper: best = solve_as_published(descent, std::move(best), watch); break;
      case Stage::Kind::solve: best = solve(recipe, std::move(best), random, watch); break;
      case Stage::Kind::even_out:
        if (is_design) even_out(descent, best, aim, recipe.mends && !o.max_mesh_ratio, proceed);
        break;
      case Stage::Kind::tidy:
        if (is_design && !is_refinement(o.given.value(), best))
          even_out(descent, best, aim, false, proceed);
        break;
      case Stage::Kind::walk:
        if (is_design) walk(descent, best, aim, rounds, recipe.can_move, random, proceed);
        break;
      case Stage::Kind::restart:
        if (proceed.open)
          best = restart(o, std::move(best), aim > 0, rounds, {watch, observer.poll});
        break;
      case Stage::Kind::search: best = search(o, std::move(best), {watch, observer.poll}); break;
      case Stage::Kind::lift:
        if (is_design) lift(o, best, aim, random, proceed);
        break;
    }
  }
  return best;
}

}  // namespace tdesign
