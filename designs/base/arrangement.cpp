#include "tdesign/designs/base/arrangement.hpp"

#include <algorithm>
#include <bit>
#include <numbers>

namespace tdesign {

Points Arrangement::fixed_points() const {
  Points points = kept;
  const auto& axis_orbits = group().axis_orbits;
  for (std::size_t k = 0; k < axis_orbits.size(); ++k) {
    if ((axes >> k & 1) != 0)
      points.insert(points.end(), axis_orbits[k].begin(), axis_orbits[k].end());
  }
  return points;
}

std::vector<std::size_t> Arrangement::fixed_orbit_sizes() const {
  std::vector<std::size_t> sizes(kept.size(), 1);
  for (std::size_t k = 0; k < group().axis_orbits.size(); ++k) {
    if ((axes >> k & 1) != 0) sizes.push_back(group().axis_orbits[k].size());
  }
  return sizes;
}

std::size_t Arrangement::weight_count() const {
  return weighted ? orbits + kept.size() + std::popcount(axes) : 0;
}

std::size_t Arrangement::size() const {
  std::size_t count = kept.size() + orbits * group().order();
  const auto& axis_orbits = group().axis_orbits;
  for (std::size_t k = 0; k < axis_orbits.size(); ++k)
    count += (axes >> k & 1) * axis_orbits[k].size();
  return count;
}

std::int64_t Arrangement::spare_unknowns(int degree) const {
  const std::int64_t idle = kept.empty() ? group().commuting_rotations : 0;
  // One of the weights is spent on their sum.
  const std::int64_t weights = weighted ? static_cast<std::int64_t>(weight_count()) - 1 : 0;
  return weights + std::max<std::int64_t>(2 * static_cast<std::int64_t>(orbits) - idle, 0) -
         group().invariants(degree);
}

double Arrangement::slack(int degree) const {
  return static_cast<double>(spare_unknowns(degree)) /
         static_cast<double>(std::max<std::int64_t>(group().invariants(degree), 1));
}

double Arrangement::least_mesh_ratio() const {
  // The first axis orbit is that of the highest fold.
  if (group().axis_orbits.empty() || (axes & 1) != 0) return 1;
  const std::size_t fold = group().order() / group().axis_orbits.front().size();
  return 1 / std::sin(std::numbers::pi / static_cast<double>(fold));
}

Points Arrangement::expand(std::span<const Vec3> representatives) const {
  Points points = fixed_points();
  points.reserve(size());
  const auto& elements = group().elements;
  for (const Vec3 p : representatives) {
    for (const Isometry& g : elements) points.push_back(g(p));
  }
  return points;
}

Points Arrangement::representatives(std::span<const Vec3> points) const {
  const std::size_t order = group().order(), first = size() - orbits * order;
  Points result(orbits);
  for (std::size_t i = 0; i < orbits; ++i) result[i] = points[first + i * order];
  return result;
}

std::vector<double> Arrangement::expand_weights(std::span<const double> of_orbits) const {
  std::vector<double> weights;
  if (!weighted) return weights;
  std::size_t next = orbits;
  for (const std::size_t count : fixed_orbit_sizes())
    weights.insert(weights.end(), count, of_orbits[next++]);
  for (const double weight : of_orbits.first(orbits))
    weights.insert(weights.end(), group().order(), weight);
  return weights;
}

std::vector<double> Arrangement::orbit_weights(std::span<const double> of_points) const {
  if (!weighted) return {};
  std::vector<double> weights(orbits);
  std::size_t place = 0;
  for (const std::size_t count : fixed_orbit_sizes()) {
    weights.push_back(of_points[place]);
    place += count;
  }
  for (std::size_t i = 0; i < orbits; ++i) weights[i] = of_points[place + i * group().order()];
  return weights;
}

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
