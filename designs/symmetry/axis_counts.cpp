#include "tdesign/designs/symmetry/axis_counts.hpp"

#include <algorithm>

#include "tdesign/designs/symmetry/group_table.hpp"

namespace tdesign {
namespace {

bool is_upright(const OrbitType& mirror) { return std::abs(mirror.normal.z) < 0.5; }

/// Off the upright mirrors, each point has an image on its own ring.
std::size_t least_ring(Symmetry symmetry, bool on_upright_mirror) {
  const bool doubled =
      !on_upright_mirror && std::ranges::any_of(orbit_types(symmetry).on_mirrors, is_upright);
  return static_cast<std::size_t>(group_of(symmetry).axial.fold) * (doubled ? 2 : 1);
}

/// Bernstein's argument: the outermost node of a rule weighs no more than that of Gauss's rule with
/// m nodes, which is below 3.712 / m (m + 1) of the whole. A point on the pole raises that
/// towards Lobatto's second weight, which is below 6.17 / m (m + 1), by less than the square of
/// its share of Lobatto's first.
std::size_t least_equal_weights(std::size_t ring, int degree, bool poles) {
  const int m = degree / 2 + 1;
  const double share = poles ? std::min(1.0, 6.17 / static_cast<double>(ring)) : 0;
  return static_cast<std::size_t>(static_cast<double>(ring) * m * (m + 1.0) /
                                  (3.712 + 2.46 * share * share));
}

bool is_pole(const OrbitType& axis) { return std::abs(axis.origin.z) > 0.5; }

}  // namespace

bool has_main_axis(Symmetry symmetry) {
  const GroupRow row = row_of(symmetry);
  return row.family.step > 0 && row.n >= 3;
}

std::int64_t zonal_equations(Symmetry symmetry, int degree) {
  const bool swaps_poles = orbit_types(symmetry).on_axes.front().size() == 2;
  return swaps_poles ? degree / 2 : degree;
}

std::int64_t zonal_unknowns(const Arrangement& arrangement) {
  const OrbitTypes& types = arrangement.types();
  std::size_t latitudes = arrangement.orbits, poles = 0, on_equator = 0;
  for (std::size_t k = 0; k < types.on_mirrors.size(); ++k) {
    if (!is_upright(types.on_mirrors[k])) on_equator += arrangement.on_mirrors.at(k);
  }
  latitudes -= on_equator;
  for (std::size_t k = 0; k < types.on_axes.size(); ++k)
    (is_pole(types.on_axes[k]) ? poles : on_equator) += arrangement.axes >> k & 1;
  // The orbits on the equator act as one, and one of the weights is spent on their sum.
  const auto weights = static_cast<std::int64_t>(latitudes + poles + (on_equator > 0 ? 1 : 0)) - 1;
  return static_cast<std::int64_t>(latitudes) + (arrangement.weighted ? weights : 0);
}

std::size_t least_size_for_axis(const Arrangement& arrangement, int degree) {
  if (arrangement.weighted || degree < 2 || !has_main_axis(arrangement.symmetry)) return 0;
  const OrbitTypes& types = arrangement.types();
  bool on_upright_mirror = false, poles = false;
  for (std::size_t k = 0; k < types.on_mirrors.size(); ++k)
    on_upright_mirror |= is_upright(types.on_mirrors[k]) && arrangement.on_mirrors.at(k) > 0;
  for (std::size_t k = 0; k < types.on_axes.size(); ++k)
    poles |= is_pole(types.on_axes[k]) && (arrangement.axes >> k & 1) != 0;
  // Up to degree 3 the only ring may be the equator, which needs no mirror to halve it.
  return least_equal_weights(least_ring(arrangement.symmetry, on_upright_mirror || degree < 4),
                             degree, poles);
}

bool allows_full_rank(const Arrangement& arrangement, int degree) {
  const int fold = arrangement.group().axial.fold;
  // Each orbit gives every block a column, and a pole only that of order zero.
  const auto orbits = static_cast<std::int64_t>(arrangement.orbits);
  std::vector<std::int64_t> surplus(fold, orbits);
  surplus[0] += static_cast<std::int64_t>(arrangement.size()) - fold * orbits;
  for (int m = -degree; m <= degree; ++m)
    surplus[(m % fold + fold) % fold] -= degree + 1 - std::abs(m);
  return std::ranges::min(surplus) >= 0 || std::ranges::max(surplus) <= 0;
}

std::size_t least_points_for_axis(Symmetry symmetry, int degree, bool weighted, bool off_mirrors) {
  if (degree < 2 || !has_main_axis(symmetry)) return 0;
  const std::size_t ring = least_ring(symmetry, !off_mirrors);
  // Gauss's rule has the fewest nodes, and the poles can take the place of one.
  const std::size_t by_rings = ring * static_cast<std::size_t>(degree / 2 + (off_mirrors ? 1 : 0));
  return weighted ? by_rings : std::max(by_rings, least_equal_weights(ring, degree, !off_mirrors));
}

}  // namespace tdesign
