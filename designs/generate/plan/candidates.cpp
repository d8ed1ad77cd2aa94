#include "tdesign/designs/generate/plan/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/symmetry/axis_counts.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {
namespace {

std::vector<Symmetry> symmetries_for(const Request& options) {
  if (options.symmetry) return {*options.symmetry};
  std::vector<Symmetry> all(searched_groups.size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = static_cast<Symmetry>(k);
  // Above degree 200 the matrices under s10 take long. Those under s14 are smaller, and at an odd
  // degree it wastes as few points. Under s18 the residual stalls.
  const int degree = options.degree;
  if (options.fewest && !options.weighted && degree > 200 && degree % 2 == 1)
    all.push_back(axial_group(AxialFamily::s2n, 7));
  return all;
}

std::int64_t spare_for_mirrors(Symmetry symmetry, int degree) {
  double arcs = 0;
  for (const OrbitType& mirror : orbit_types(symmetry).on_mirrors) arcs += mirror.arc;
  if (arcs == 0) return 0;
  return static_cast<std::int64_t>(tuned::spare_per_arc * arcs * degree +
                                   tuned::spare_per_equation *
                                       static_cast<double>(group_of(symmetry).invariants(degree)));
}

/// Adds candidates with a rising number of general orbits: the fewest that give enough unknowns,
/// then a few more, and then in ever larger steps.
void add_ladder(int degree, std::int64_t least_spare, Arrangement arrangement,
                std::vector<Arrangement>& all) {
  const std::size_t on_mirrors = arrangement.orbits;
  const Kept keep = arrangement.kept;
  std::size_t least = arrangement.group().invariants(degree) / (arrangement.weighted ? 3 : 2);
  least -= std::min(least, arrangement.weighted ? keep.orbit_count() / 3 + 1 : 0);
  least = std::max({least, on_mirrors, keep.empty() ? 0 : std::size_t{1}});
  const auto falls_short = [&](std::size_t orbits) {
    arrangement.orbits = orbits;
    return static_cast<std::int64_t>(arrangement.size()) < least_points(degree) ||
           arrangement.spare_unknowns(degree) < least_spare;
  };
  // If a number of orbits is enough, so is any larger one. So the steps can double and then halve.
  std::size_t step = 1;
  for (; falls_short(least + step - 1); step *= 2) least += step;
  for (step /= 2; step > 0; step /= 2) least += falls_short(least + step - 1) ? step : 0;

  arrangement.orbits = least;
  // Where the axis and not the equations set the least size, the first design may lie well above
  // it.
  const bool by_axis = 1.1 * static_cast<double>(least_size_for_axis(arrangement, degree)) >
                       static_cast<double>(arrangement.size());
  const std::size_t most_spare = arrangement.axes == 0 && on_mirrors == 0
                                     ? least + 3 * keep.orbit_count() + 4
                                 : by_axis ? least / 2 + 2
                                           : 2;
  for (std::size_t spare = 0; spare <= most_spare; spare += spare < 4 ? 1
                                                            : by_axis ? spare / 2
                                                                      : spare) {
    arrangement.orbits = least + spare;
    if (static_cast<std::int64_t>(arrangement.size()) <= max_points) all.push_back(arrangement);
  }
}

/// Keeps the `most` likeliest arrangements of each size. With mirrors there are hundreds of each.
void keep_likeliest(int degree, std::size_t most, std::vector<Arrangement>& all) {
  std::vector<std::tuple<std::size_t, double, std::size_t>> ranks;
  ranks.reserve(all.size());
  for (std::size_t k = 0; k < all.size(); ++k)
    ranks.emplace_back(all[k].size(), -odds_of(degree, all[k]), k);
  std::ranges::sort(ranks);
  std::vector<Arrangement> kept;
  for (std::size_t k = 0; k < ranks.size(); ++k) {
    if (k < most || std::get<0>(ranks[k - most]) != std::get<0>(ranks[k]))
      kept.push_back(std::move(all[std::get<2>(ranks[k])]));
  }
  all = std::move(kept);
}

void keep_near_least(const Request& options, std::vector<Arrangement>& all) {
  const auto bound =
      std::max(static_cast<std::size_t>(tuned::most_for_rule * counted_points(options.degree)) + 12,
               std::ranges::min(all, {}, &Arrangement::size).size());
  std::erase_if(all, [&](const Arrangement& a) { return a.size() > bound; });
  const auto is_quick = [&](const Arrangement& a) {
    return static_cast<double>(a.size()) <=
               (1 + tuned::tolerable_excess) * counted_points(options.degree) + 12 &&
           attempt_cost(options.degree, a) < tuned::longest_for_least_rule;
  };
  if (std::ranges::any_of(all, is_quick)) return;
  all.clear();
  for (const Symmetry symmetry : symmetries_for(options))
    all.push_back({symmetry, bound / group_of(symmetry).order(), 0, {}, true});
}

}  // namespace

double counted_points(int degree) { return static_cast<double>(harmonic_count(degree)) / 3; }

bool is_near_fewest(int degree, std::size_t points, bool weighted) {
  return static_cast<double>(points) <
         (weighted ? tuned::near_fewest_rule : tuned::near_fewest_design) *
                 static_cast<double>(harmonic_count(degree)) +
             4;
}

double odds_of(int degree, const Arrangement& arrangement) {
  const double room = std::max(static_cast<double>(arrangement.spare_unknowns(degree)), 0.0);
  return (room + 1) / (room + 4) * room_on_mirrors(arrangement);
}

std::vector<Arrangement> candidate_arrangements(const Request& options) {
  std::vector<Arrangement> all;
  for (const Symmetry symmetry : symmetries_for(options)) {
    const Pattern pattern{symmetry, options.weighted, options.off_mirrors, options.kept};
    if (!options.points) {
      const double about = counted_points(options.degree) * (options.weighted ? 1 : 1.5);
      const std::int64_t least_spare =
          options.fewest ? 0 : spare_for_mirrors(symmetry, options.degree);
      for (const Arrangement& choice : short_orbit_choices(pattern, about))
        add_ladder(options.degree, least_spare, choice, all);
    } else {
      const auto fitting = arrangements_of(pattern, options.points.value_or(0));
      all.insert(all.end(), fitting.begin(), fitting.end());
    }
  }
  if (all.empty()) {
    throw InputError(fmt::format("a {} with this symmetry needs more than the limit of {} points",
                                 kind_of_set(options.degree, options.weighted), max_points));
  }
  // The smallest counts of one group may all have no rule.
  if (!options.points && !options.fewest &&
      options.symmetry.value_or(Symmetry::none) == Symmetry::none)
    keep_near_least(options, all);
  std::int64_t most_spare = std::numeric_limits<std::int64_t>::min();
  for (const Arrangement& a : all)
    most_spare = std::max(most_spare, a.spare_unknowns(options.degree));
  std::erase_if(all, [&](const Arrangement& a) {
    return a.spare_unknowns(options.degree) < std::min<std::int64_t>(most_spare, 0);
  });
  const auto too_uneven = [&](const Arrangement& a) {
    return a.least_mesh_ratio() > options.max_mesh_ratio.value_or(options.symmetry ? HUGE_VAL : 2);
  };
  if (!std::ranges::all_of(all, too_uneven)) std::erase_if(all, too_uneven);
  if (!all.front().types().on_mirrors.empty())
    keep_likeliest(options.degree, options.points ? 24 : 4, all);
  return all;
}

}  // namespace tdesign
