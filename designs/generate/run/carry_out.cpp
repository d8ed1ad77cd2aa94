#include "tdesign/designs/generate/run/carry_out.hpp"

#include "tdesign/designs/generate/search/search.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/solve/paper.hpp"
#include "tdesign/designs/generate/spread/even_out.hpp"
#include "tdesign/designs/generate/start/ascent.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/verify/sigma_lanczos.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign {
namespace {

/// A low estimate of the design's sigma_min, or zero if it is too small to be found in time.
double resolved_sigma(const Request& o, const Solution& design, Monitor& monitor) {
  const Points points = design.arrangement.expand(design.configuration.representatives);
  const auto go_on = [&] { return o.team->size() > 1 || monitor({"verify", points.size()}); };
  const LanczosLimits limits{seconds_for_sigma(o.degree, points.size()) / 10, true, true};
  double value =
      o.team->rank() == 0
          ? 0.995 *
                sigma_by_lanczos(orbits_round_any_axis(points), o.degree, limits, go_on).value_or(0)
          : 0;
  o.team->broadcast({&value, 1}, 0);
  return value;
}

/// Moves the design as the extremal start does, and solves again. It repeats that with more effort
/// each time, for as long as it helps.
void raise_sigma(const Request& o, Solution& design, double wanted, Random& random,
                 Monitor& monitor) {
  const Recipe recipe = recipe_after_ascent(o, design.arrangement);
  const int degree = extremal_degree(o.degree, design.arrangement.size());
  // A checkpoint keeps the design, and not the trial that may replace it.
  Monitor trial([&](const Progress& progress) { return monitor(progress); });
  double best = resolved_sigma(o, design, monitor);
  for (const double effort : {tuned::brief_effort, 1.0, 2.0, 4.0, 8.0}) {
    if (best >= wanted || !monitor.goes_on()) break;
    if (effort < 1 && o.start != Start::extremal) continue;
    Solution next =
        ascend(degree, {design.arrangement, design.configuration}, effort, random, *o.team, trial);
    if (!monitor.goes_on()) break;
    next = carry_out(o, recipe, std::move(next), random, trial);

    const double found = next.stop == Stop::converged ? resolved_sigma(o, next, monitor) : 0,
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

/// Whether a run that was stopped during its start ends there. Otherwise the solver first measures
/// the points, which would delay an interrupted run and keep an ascent from being resumed.
bool ends_at_start(const Request& o, const Monitor& monitor) {
  return !monitor.goes_on() && (monitor.halt() == Stop::interrupted ||
                                (monitor.halt() == Stop::time_limit && o.start == Start::extremal));
}

Solution solve(const Recipe& recipe, Solution start, Random& random, Monitor& monitor) {
  Attempt attempt(recipe.descent, std::move(start));
  const int shakes = attempt.converge(recipe.shakes, random, [&](const Progress& progress) {
    return monitor(progress, [&] { return attempt.solution(); });
  });
  Solution solution = attempt.solution();
  solution.attempts = 1 + shakes;
  return solution;
}

}  // namespace

double seconds_for_sigma(int degree, std::size_t points) {
  return 20 + ascent_cost(degree, {.orbits = points});
}

Solution carry_out(const Request& o, const Recipe& recipe, Solution best, Random& random,
                   Monitor& monitor) {
  const SolveOptions& descent = recipe.descent;
  const CarryOut attempt = std::bind_front(carry_out, std::cref(o));
  monitor.best = [&] { return best; };
  for (const auto& [kind, aim, rounds] : recipe.stages) {
    const bool is_design = monitor.goes_on() && best.stop == Stop::converged;
    switch (kind) {
      case Stage::Kind::start:
        if (best.start_steps == 0 || o.start != Start::extremal) best = {recipe.arrangement};
        best.attempts = 1;
        if (o.start) {
          best = make_start(*o.start, o.degree, std::move(best), random, *descent.team, monitor,
                            recipe.discs);
        } else {
          best.configuration = o.given->configuration;
        }
        if (ends_at_start(o, monitor)) return best;
        break;
      case Stage::Kind::spread:
        best.configuration = spread_by(recipe.by_discs, descent, best, aim, monitor);
        break;
      case Stage::Kind::paper: best = solve_as_published(descent, std::move(best), monitor); break;
      case Stage::Kind::solve: best = solve(recipe, std::move(best), random, monitor); break;
      case Stage::Kind::even_out:
        if (is_design) even_out(descent, best, aim, recipe.by_discs && !o.max_mesh_ratio, monitor);
        break;
      case Stage::Kind::tidy:
        if (is_design && !is_refinement(o.given.value(), best))
          even_out(descent, best, aim, false, monitor);
        break;
      case Stage::Kind::nearby:
        if (is_design)
          try_nearby_designs(descent, best, aim, rounds, recipe.can_move, random, monitor);
        break;
      case Stage::Kind::restart:
        if (monitor.goes_on())
          best = restart(o, std::move(best), aim > 0, rounds, attempt, monitor);
        break;
      case Stage::Kind::search:
        best = search(o, recipe.schedule.value(), std::move(best), attempt, monitor);
        break;
      case Stage::Kind::raise_sigma:
        if (is_design) raise_sigma(o, best, aim, random, monitor);
        break;
    }
  }
  return best;
}

}  // namespace tdesign
