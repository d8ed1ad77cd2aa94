#include "tdesign/designs/search/even_out.hpp"

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/descent/spread.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {
namespace {

/// What the default works towards where that is cheap, and what it settles for beside kept points.
constexpr double default_mesh_ratio = 1.6, tolerable_mesh_ratio = 2.3;
constexpr double extremal_mesh_ratio = 2.15;

/// What an even start meets as a rule, and the largest N at which that is worth more than a quick
/// one.
constexpr double tempered_mesh_ratio = 1.75;
constexpr std::size_t most_for_even = 90'000;

bool is_cheap_to_spread(const SearchOptions& options, const Arrangement& arrangement) {
  return hop_cost(options.descent.degree, arrangement) < 2;
}

/// Whether the margin of spread() alone may be to blame.
bool is_near_miss(double mesh_ratio, double aim) {
  return mesh_ratio > aim && mesh_ratio <= 1.02 * aim;
}

double mesh_ratio_of(const Solution& solution) {
  const Geometry geometry = measure_geometry(solution.saved().points);
  if (are_merged(geometry, solution.arrangement.size())) return HUGE_VAL;
  return geometry.mesh_ratio.value_or(HUGE_VAL);
}

/// The counts and the history go on from those of `best`.
Rated solve_from(const DescentOptions& options, const Rated& best, Configuration start,
                 const Watch& watch) {
  Solution continued = best.solution;
  continued.configuration = std::move(start);
  Attempt attempt(options, std::move(continued));
  attempt.converge(watch);
  return {attempt.solution(), options.goal};
}

void keep_better(Rated& best, Rated next) {
  if (next.mesh_ratio >= best.mesh_ratio) return;
  next.solution.stop = best.solution.stop;
  best = std::move(next);
}

/// Remembers that a watch has said no.
struct Latch {
  const Watch& watch;
  bool open = true;

  bool operator()(const Progress& progress) { return open = open && watch(progress); }
};

}  // namespace

bool are_merged(const Geometry& geometry, std::size_t points) {
  // Random points come this near in one set of 80,000.
  return geometry.duplicates > 0 ||
         geometry.separation.value_or(1) < 0.01 / static_cast<double>(points);
}

Rated::Rated(Solution rated, double goal) : solution(std::move(rated)) {
  if (solution.residual <= goal) mesh_ratio = mesh_ratio_of(solution);
}

bool has_slack(int degree, const Arrangement& arrangement) {
  return arrangement.orbits > 0 && arrangement.spare_unknowns(degree) >= 2 &&
         arrangement.slack(degree) >= 0.004;
}

double hop_cost(int degree, const Arrangement& arrangement) {
  return 3 * spread_cost(degree, arrangement) + attempt_cost(degree, arrangement) / 3;
}

std::optional<double> mesh_aim(const SearchOptions& options, const Arrangement& arrangement) {
  if (options.max_mesh_ratio) return options.max_mesh_ratio;
  // So much hardly lowers sigma_min.
  if (options.start == Start::extremal) return extremal_mesh_ratio;
  // Any other start is chosen for its own sake, and so is a solver or an evaluator.
  if (options.start != Start::relaxed) return std::nullopt;
  const DescentOptions& descent = options.descent;
  const bool cheap = is_cheap_to_spread(options, arrangement);
  // A descent draws free points up against kept ones, so these are parted at any size.
  if (!options.keep.empty()) return cheap ? default_mesh_ratio : tolerable_mesh_ratio;
  if (descent.solver || descent.evaluator) return std::nullopt;
  if (temper_of(options, arrangement) == Temper::even && arrangement.size() <= most_for_even)
    return tempered_mesh_ratio;
  if (!cheap) return std::nullopt;
  const bool high_axis = arrangement.group().axial.fold > 5;
  return std::max(default_mesh_ratio, high_axis ? 1.2 * arrangement.least_mesh_ratio() : 0);
}

Temper temper_of(const SearchOptions& options, const Arrangement& arrangement) {
  const double fill = static_cast<double>(arrangement.size()) /
                      static_cast<double>(harmonic_count(options.descent.degree));
  const bool suits = options.start == Start::relaxed && arrangement.symmetry == Symmetry::none &&
                     arrangement.kept.empty() && !arrangement.weighted;
  if (!suits || fill < 0.9 || is_cheap_to_spread(options, arrangement)) return Temper::plain;
  // With more points the lattice does no harm.
  const bool quick = arrangement.size() > most_for_even && fill < 1.1 &&
                     options.max_mesh_ratio.value_or(HUGE_VAL) > 2.2;
  return quick ? Temper::quick : Temper::even;
}

void even_out(const DescentOptions& options, Rated& best, double aim, const Watch& watch) {
  const Arrangement arrangement = best.solution.arrangement;
  if (!has_slack(options.degree, arrangement)) return;
  Latch proceed{watch};
  double asked = aim;
  for (int pass = 0; pass < 4 && best.mesh_ratio > aim; ++pass) {
    Solution start{arrangement, spread(options, arrangement, best.solution.configuration, asked,
                                       std::ref(proceed))};
    if (!proceed.open) return;
    const bool within_reach = mesh_ratio_of(start) <= asked;
    const double before = best.mesh_ratio;
    keep_better(best, solve_from(options, best, std::move(start.configuration), std::ref(proceed)));
    // Where the solve has undone too much, the next pass leaves it more room.
    if (within_reach) asked *= std::max(0.99 * aim / best.mesh_ratio, 0.85);
    // Otherwise it is only worth its time if this one gained a good part of what is still missing.
    if (!within_reach && before - best.mesh_ratio < best.mesh_ratio - aim) break;
  }
  if (!is_near_miss(best.mesh_ratio, aim)) return;
  Configuration start =
      squeeze(options, arrangement, best.solution.configuration, aim, std::ref(proceed));
  if (proceed.open)
    keep_better(best, solve_from(options, best, std::move(start), std::ref(proceed)));
}

void walk(const DescentOptions& options, Rated& best, double aim, int hops, Random& random,
          const Watch& watch) {
  const Arrangement arrangement = best.solution.arrangement;
  if (arrangement.orbits == 0) return;
  Latch proceed{watch};
  Solution here{arrangement, best.solution.configuration};
  for (int hop = 0; hop < hops && best.mesh_ratio > aim && proceed.open; ++hop) {
    here.configuration =
        anneal(options, arrangement, here.configuration, random, std::ref(proceed));
    if (has_slack(options.degree, arrangement) && proceed.open) {
      here.configuration = spread(options, arrangement, here.configuration, aim, std::ref(proceed));
      if (proceed.open && is_near_miss(mesh_ratio_of(here), aim))
        here.configuration =
            squeeze(options, arrangement, here.configuration, aim, std::ref(proceed));
    }
    // A solve is the dear part, and it seldom lowers the ratio.
    if (!proceed.open || mesh_ratio_of(here) >= best.mesh_ratio) continue;
    Rated next = solve_from(options, best, here.configuration, std::ref(proceed));
    // A near miss is as good a place to go on from as a design.
    here.configuration = next.solution.configuration;
    keep_better(best, std::move(next));
  }
}

}  // namespace tdesign
