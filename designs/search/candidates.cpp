#include "tdesign/designs/search/candidates.hpp"

#include <algorithm>

#include "tdesign/designs/base/counts.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {
namespace {

std::vector<Symmetry> symmetries_for(const SearchOptions& options) {
  if (options.symmetry) return {*options.symmetry};
  std::vector<Symmetry> all(symmetry_names.names.size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = static_cast<Symmetry>(k);
  return all;
}

/// The fewest orbits that the count allows, then a few spare ones, then ever larger steps up.
void add_ladder(int degree, Arrangement arrangement, const Points& keep,
                std::vector<Arrangement>& all) {
  arrangement.kept = keep;
  arrangement.orbits = arrangement.group().invariants(degree) / (arrangement.weighted ? 3 : 2);
  arrangement.orbits -=
      std::min(arrangement.orbits, arrangement.weighted ? keep.size() / 3 + 1 : 0);
  while (arrangement.spare_unknowns(degree) < 0 || (arrangement.orbits == 0 && !keep.empty()) ||
         static_cast<std::int64_t>(arrangement.size()) < least_points(degree)) {
    ++arrangement.orbits;
  }
  const std::size_t least = arrangement.orbits;
  const std::size_t most_spare = arrangement.axes == 0 ? least + 3 * keep.size() + 4 : 2;
  for (std::size_t spare = 0; spare <= most_spare; spare = spare < 4 ? spare + 1 : 2 * spare) {
    arrangement.orbits = least + spare;
    if (static_cast<std::int64_t>(arrangement.size()) <= max_points) all.push_back(arrangement);
  }
}

void keep_near_least(const SearchOptions& options, std::vector<Arrangement>& all) {
  const auto bound =
      std::max(static_cast<std::size_t>(1.03 * counted_points(options.descent.degree)) + 12,
               std::ranges::min(all, {}, &Arrangement::size).size());
  std::erase_if(all, [&](const Arrangement& a) { return a.size() > bound; });
}

}  // namespace

double counted_points(int degree) { return static_cast<double>(harmonic_count(degree)) / 3; }

bool is_tight(int degree, std::size_t points, bool weighted) {
  return static_cast<double>(points) <
         (weighted ? 0.36 : 0.53) * static_cast<double>(harmonic_count(degree)) + 4;
}

std::vector<Arrangement> candidate_arrangements(const SearchOptions& options) {
  std::vector<Arrangement> all;
  for (const Symmetry symmetry : symmetries_for(options)) {
    if (!options.points) {
      for (const unsigned axes : axis_choices(symmetry)) {
        add_ladder(options.descent.degree, {symmetry, 0, axes, {}, options.weighted}, options.keep,
                   all);
      }
    } else {
      const auto fitting = arrangements_of(symmetry, options.points.value_or(0), options.weighted);
      all.insert(all.end(), fitting.begin(), fitting.end());
    }
  }
  // The smallest counts of one group may all have no rule.
  if (!options.points && !options.fewest &&
      options.symmetry.value_or(Symmetry::none) == Symmetry::none)
    keep_near_least(options, all);
  std::int64_t most_spare = std::numeric_limits<std::int64_t>::min();
  for (const Arrangement& a : all)
    most_spare = std::max(most_spare, a.spare_unknowns(options.descent.degree));
  std::erase_if(all, [&](const Arrangement& a) {
    return a.spare_unknowns(options.descent.degree) < std::min<std::int64_t>(most_spare, 0);
  });
  const auto too_uneven = [&](const Arrangement& a) {
    return a.least_mesh_ratio() > options.max_mesh_ratio.value_or(HUGE_VAL);
  };
  if (!std::ranges::all_of(all, too_uneven)) std::erase_if(all, too_uneven);
  return all;
}

}  // namespace tdesign
