#include "tdesign/designs/base/counts.hpp"

#include <algorithm>

namespace tdesign {

std::vector<unsigned> axis_choices(Symmetry symmetry) {
  std::vector<unsigned> choices;
  for (unsigned axes = 0; axes < 1U << group_of(symmetry).axis_orbits.size(); ++axes) {
    const bool second_tetrahedron_alone = symmetry == Symmetry::tetrahedral && (axes & 3) == 2;
    if (!second_tetrahedron_alone) choices.push_back(axes);
  }
  return choices;
}

std::vector<Arrangement> arrangements_of(Symmetry symmetry, std::size_t points, bool weighted) {
  std::vector<Arrangement> found;
  const std::size_t order = group_of(symmetry).order();
  for (const unsigned axes : axis_choices(symmetry)) {
    const std::size_t fixed = Arrangement{symmetry, 0, axes}.size();
    if (points >= fixed && (points - fixed) % order == 0) {
      found.push_back({symmetry, (points - fixed) / order, axes, {}, weighted});
    }
  }
  std::ranges::stable_sort(found, std::greater{}, &Arrangement::orbits);
  return found;
}

std::size_t count_for_spread(Symmetry symmetry, std::size_t points, double mesh_ratio) {
  for (;; ++points) {
    const auto fitting = arrangements_of(symmetry, points);
    if (!fitting.empty() && fitting.front().least_mesh_ratio() <= mesh_ratio) return points;
  }
}

std::size_t nearest_count(Symmetry symmetry, std::size_t points, int direction) {
  while (points > 0 && arrangements_of(symmetry, points).empty()) points += direction;
  return points;
}

}  // namespace tdesign
