#include "tdesign/designs/symmetry/arrangement.hpp"

#include <algorithm>
#include <bit>
#include <numbers>

#include "tdesign/designs/symmetry/axis_counts.hpp"

namespace tdesign {
namespace {

/// An invariant that vanishes on some mirrors is another one times the square of each plane's
/// equation.
std::int64_t spare_off_mirrors(const Arrangement& a, unsigned mirrors, int degree) {
  const OrbitTypes& types = a.types();
  const std::size_t weight = a.weighted ? 1 : 0;
  std::size_t unknowns = (2 + weight) * a.general_orbits();
  for (std::size_t k = 0; k < types.on_mirrors.size(); ++k) {
    if ((mirrors >> k & 1) != 0) {
      degree -= 2 * types.on_mirrors[k].planes;
    } else {
      unknowns += (1 + weight) * a.on_mirrors.at(k);
    }
  }
  for (std::size_t k = 0; k < types.on_axes.size(); ++k)
    unknowns += (types.mirrors_through[k] & mirrors) == 0 ? weight * (a.axes >> k & 1) : 0;
  return degree < 0 ? INT64_MAX
                    : static_cast<std::int64_t>(unknowns) - 1 - a.group().invariants(degree);
}

}  // namespace

const OrbitType& Arrangement::type(std::size_t orbit) const {
  for (std::size_t k = 0; k < on_mirrors.size(); orbit -= on_mirrors[k++]) {
    if (orbit < on_mirrors[k]) return types().on_mirrors.at(k);
  }
  return types().general;
}

Points Arrangement::fixed_points() const {
  Points points = kept.points();
  const auto& axis_orbits = group().axis_orbits;
  for (std::size_t k = 0; k < axis_orbits.size(); ++k) {
    if ((axes >> k & 1) != 0)
      points.insert(points.end(), axis_orbits[k].begin(), axis_orbits[k].end());
  }
  return points;
}

std::vector<std::size_t> Arrangement::fixed_orbits() const {
  std::vector<std::size_t> places(kept.size());
  for (std::size_t j = 0; j < kept.size(); ++j) places[j] = orbits + kept.orbit_of(j);
  for (std::size_t k = 0, next = orbits + kept.orbit_count(); k < group().axis_orbits.size(); ++k) {
    if ((axes >> k & 1) != 0) places.insert(places.end(), group().axis_orbits[k].size(), next++);
  }
  return places;
}

std::size_t Arrangement::weight_count() const {
  return weighted ? orbits + kept.orbit_count() + std::popcount(axes) : 0;
}

std::size_t Arrangement::size() const {
  std::size_t count =
      kept.size() + general_orbits() * group().order() + mirror_orbits() * group().order() / 2;
  const auto& axis_orbits = group().axis_orbits;
  for (std::size_t k = 0; k < axis_orbits.size(); ++k)
    count += (axes >> k & 1) * axis_orbits[k].size();
  return count;
}

std::int64_t Arrangement::spare_unknowns(int degree) const {
  const std::int64_t idle = kept.empty() ? group().commuting_rotations : 0;
  // One of the weights is spent on their sum.
  const std::int64_t weights = weighted ? static_cast<std::int64_t>(weight_count()) - 1 : 0;
  const auto coordinates = static_cast<std::int64_t>(coordinates_before(orbits));
  const std::int64_t equations = group().invariants(degree);
  std::int64_t spare = weights + std::max<std::int64_t>(coordinates - idle, 0) - equations;
  for (unsigned mirrors = 1; mirrors < 1U << types().on_mirrors.size(); ++mirrors)
    spare = std::min(spare, spare_off_mirrors(*this, mirrors, degree));
  if (const std::int64_t zonal = has_main_axis(symmetry) ? zonal_equations(symmetry, degree) : 0)
    spare = std::min(spare, (zonal_unknowns(*this) - zonal) * equations / zonal);
  return size() < least_size_for_axis(*this, degree) ? std::min<std::int64_t>(spare, -1) : spare;
}

double Arrangement::slack(int degree) const {
  return static_cast<double>(spare_unknowns(degree)) /
         static_cast<double>(std::max<std::int64_t>(group().invariants(degree), 1));
}

double Arrangement::least_mesh_ratio() const {
  // The first axis orbit is that of the highest fold. If it is one pole, the second is the other.
  if (types().on_axes.empty()) return 1;
  const OrbitType& main = types().on_axes.front();
  const unsigned ends = main.size() == 1 ? 3 : 1;
  const int fold = main.stabiliser / (types().mirrors_through.front() != 0 ? 2 : 1);
  const double bound = 1 / std::sin(std::numbers::pi / fold);
  return ((axes | kept.axes()) & ends) == ends ? std::max(1.0, bound / 2) : bound;
}

Points Arrangement::expand(std::span<const Vec3> representatives) const {
  Points points = fixed_points();
  points.reserve(size());
  const auto& elements = group().elements;
  for (std::size_t i = 0; i < representatives.size(); ++i) {
    for (const std::uint32_t g : type(i).elements)
      points.push_back(elements[g](representatives[i]));
  }
  return points;
}

Points Arrangement::representatives(std::span<const Vec3> points) const {
  Points result(orbits);
  for (std::size_t i = orbits, place = size(); i-- > 0;)
    result[i] = points[place -= type(i).size()];
  return result;
}

std::vector<double> Arrangement::expand_weights(std::span<const double> of_orbits) const {
  std::vector<double> weights;
  if (!weighted) return weights;
  for (const std::size_t orbit : fixed_orbits()) weights.push_back(of_orbits[orbit]);
  for (std::size_t i = 0; i < orbits; ++i)
    weights.insert(weights.end(), type(i).size(), of_orbits[i]);
  return weights;
}

std::vector<double> Arrangement::orbit_weights(std::span<const double> of_points) const {
  if (!weighted) return {};
  std::vector<double> weights(weight_count());
  std::size_t place = 0;
  for (const std::size_t orbit : fixed_orbits()) weights[orbit] = of_points[place++];
  for (std::size_t i = 0; i < orbits; place += type(i++).size()) weights[i] = of_points[place];
  return weights;
}

}  // namespace tdesign
