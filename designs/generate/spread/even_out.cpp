#include "tdesign/designs/generate/spread/even_out.hpp"

#include "tdesign/designs/generate/solve/attempt.hpp"
#include "tdesign/designs/generate/spread/by_discs.hpp"
#include "tdesign/designs/generate/spread/by_penalty.hpp"
#include "tdesign/designs/verify/mesh_ratio.hpp"

namespace tdesign {
namespace {

/// Whether the aim was missed so narrowly that spread_without_margin() may still meet it.
bool is_near_miss(double mesh_ratio, double aim) {
  return mesh_ratio > aim && mesh_ratio <= (1 + tuned::near_miss) * aim;
}

double mesh_ratio_of(const Solution& solution) {
  const Geometry geometry =
      measure_geometry(solution.arrangement, solution.configuration.representatives);
  if (are_merged(geometry, solution.arrangement.size())) return HUGE_VAL;
  return geometry.mesh_ratio.value_or(HUGE_VAL);
}

/// Solves from `start`, with the counts and the history of `best`, and keeps the result if it is
/// more even. Returns its points.
Configuration solve_and_compare(const SolveOptions& options, Solution& best, Configuration start,
                                Monitor& monitor) {
  Solution next = best;
  next.configuration = std::move(start);
  Attempt attempt(options, std::move(next));
  attempt.converge(std::ref(monitor));
  next = attempt.solution();
  rate(next, options.goal);
  next.stop = best.stop;
  if (next.mesh_ratio < best.mesh_ratio) best = next;
  return next.configuration;
}

}  // namespace

bool are_merged(const Geometry& geometry, std::size_t points) {
  // Random points come this near in one set of 80,000.
  return geometry.duplicates > 0 ||
         geometry.separation.value_or(1) < 0.01 / static_cast<double>(points);
}

double largest_move(std::span<const Vec3> before, std::span<const Vec3> after) {
  double chord = 0;
  for (std::size_t j = 0; j < std::min(before.size(), after.size()); ++j)
    chord = std::max(chord, norm(after[j] - before[j]));
  return 2 * std::asin(std::min(chord / 2, 1.0));
}

bool is_refinement(const Solution& start, const Solution& result) {
  const double spacings =
      largest_move(start.configuration.representatives, result.configuration.representatives) /
      mean_spacing(result.arrangement.size());
  return spacings < tuned::slight_move ||
         (spacings < tuned::far_move && mesh_ratio_of(result) < tuned::worst_mesh_ratio);
}

void rate(Solution& solution, double goal) {
  if (solution.residual <= goal && std::isinf(solution.mesh_ratio))
    solution.mesh_ratio = mesh_ratio_of(solution);
}

Configuration spread_by(bool by_discs, const SolveOptions& options, const Solution& start,
                        double aim, Monitor& monitor) {
  if (!by_discs)
    return spread_by_penalty(options, start.arrangement, start.configuration, aim,
                             std::ref(monitor));
  return {spread_by_discs(options, start.arrangement, start.configuration.representatives, aim,
                          std::ref(monitor))};
}

void even_out(const SolveOptions& options, Solution& best, double aim, bool by_discs,
              Monitor& monitor) {
  const Arrangement arrangement = best.arrangement;
  rate(best, options.goal);
  double asked = aim;
  for (int pass = 0; pass < 4 && best.mesh_ratio > aim; ++pass) {
    Solution start{arrangement, spread_by(by_discs, options, best, asked, monitor)};
    if (!monitor.goes_on()) return;
    const bool within_reach = mesh_ratio_of(start) <= asked;
    const double before = best.mesh_ratio;
    solve_and_compare(options, best, std::move(start.configuration), monitor);
    // If the solve has undone too much of the spreading, the next pass aims lower.
    if (within_reach) asked *= std::max(0.99 * aim / best.mesh_ratio, 0.85);
    // If spreading itself fell short, another pass is worth its time only if this one gained at
    // least as much as is still missing.
    if (!within_reach && before - best.mesh_ratio < best.mesh_ratio - aim) break;
  }
  if (by_discs || !is_near_miss(best.mesh_ratio, aim)) return;
  Configuration start =
      spread_without_margin(options, arrangement, best.configuration, aim, std::ref(monitor));
  if (monitor.goes_on()) solve_and_compare(options, best, std::move(start), monitor);
}

void try_nearby_designs(const SolveOptions& options, Solution& best, double aim, int tries,
                        bool can_move, Random& random, Monitor& monitor) {
  const Arrangement arrangement = best.arrangement;
  if (arrangement.orbits == 0) return;
  rate(best, options.goal);
  Solution here{arrangement, best.configuration};
  Configuration& points = here.configuration;
  for (int hop = 0; hop < tries && best.mesh_ratio > aim && monitor.goes_on(); ++hop) {
    points = shake_and_spread(options, arrangement, points, random, std::ref(monitor));
    if (can_move && monitor.goes_on()) {
      points = spread_by_penalty(options, arrangement, points, aim, std::ref(monitor));
      if (monitor.goes_on() && is_near_miss(mesh_ratio_of(here), aim))
        points = spread_without_margin(options, arrangement, points, aim, std::ref(monitor));
    }
    // A solve is the slow part, and it seldom lowers the ratio. So it runs only for points that are
    // more even than the best. Otherwise the next try goes on from them as they are.
    if (monitor.goes_on() && mesh_ratio_of(here) < best.mesh_ratio)
      points = solve_and_compare(options, best, points, monitor);
  }
}

}  // namespace tdesign
