#include "tdesign/designs/symmetry.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <numbers>

namespace tdesign {
namespace {

using Product = Eigen::Matrix3d;

Product turn_about_z(int fold) {
  const double a = 2 * std::numbers::pi / fold;
  return Product{{std::cos(a), -std::sin(a), 0}, {std::sin(a), std::cos(a), 0}, {0, 0, 1}};
}

bool contains(const std::vector<Product>& set, const Product& g) {
  return std::ranges::any_of(set, [&](const Product& h) { return (g - h).isZero(1e-9); });
}

std::vector<Product> closure(const std::vector<Product>& generators) {
  std::vector<Product> elements{Product::Identity()};
  for (std::size_t i = 0; i < elements.size(); ++i) {
    for (const Product& generator : generators) {
      const Product next = generator * elements[i];
      if (!contains(elements, next)) elements.push_back(next);
    }
  }
  return elements;
}

/// Each entry is the cosine of a multiple of 6 degrees, and is rounded from its true value.
Isometry rounded(const Product& g) {
  static constexpr std::array cosines{0.0,
                                      0.30901699437494742410,
                                      0.5,
                                      0.58778525229247312917,
                                      0.80901699437494742410,
                                      0.86602540378443864676,
                                      0.95105651629515357212,
                                      1.0};
  const auto at = [&](int i) {
    const double entry = g(i / 3, i % 3);
    const double size =
        std::ranges::min(cosines, {}, [&](double c) { return std::abs(c - std::abs(entry)); });
    return size > 0 ? std::copysign(size, entry) : 0;
  };
  return {{at(0), at(1), at(2)}, {at(3), at(4), at(5)}, {at(6), at(7), at(8)}};
}

Points orbit_of(const std::vector<Isometry>& elements, Vec3 axis) {
  Points orbit;
  for (const Isometry& g : elements) {
    const Vec3 p = normalised(g(axis));
    if (std::ranges::none_of(orbit, [&](Vec3 q) { return norm(p - q) < 1e-9; })) orbit.push_back(p);
  }
  return orbit;
}

Group make_group(AxialSymmetry axial, const std::vector<Product>& further, const Points& axes,
                 int commuting_rotations) {
  std::vector<Product> generators{turn_about_z(axial.fold)};
  if (axial.inversion) generators.emplace_back(-Product::Identity());
  if (axial.flip) generators.push_back(Product{{1, 0, 0}, {0, -1, 0}, {0, 0, -1}});
  const std::vector<Product> subgroup = closure(generators);
  generators.insert(generators.end(), further.begin(), further.end());

  Group group{.axial = axial, .commuting_rotations = commuting_rotations};
  std::vector<Product> covered;
  for (const Product& g : closure(generators)) {
    group.elements.push_back(rounded(g));
    if (contains(covered, g)) continue;
    group.cosets.push_back(rounded(g));
    for (const Product& h : subgroup) covered.emplace_back(h * g);
  }
  for (const Vec3 axis : axes) group.axis_orbits.push_back(orbit_of(group.elements, axis));
  return group;
}

}  // namespace

std::int64_t Group::invariants(int degree) const {
  // The mean of the characters. A rotation by a has sin((l + 1/2) a) / sin(a / 2) on degree l,
  // and inversion multiplies that by (-1)^l.
  double sum = 0;
  for (const Isometry& g : elements) {
    const double sign = g.determinant() > 0 ? 1 : -1;
    const double cosine = (sign * (g.x.x + g.y.y + g.z.z) - 1) / 2;
    const double a = cosine < -0.999 ? std::numbers::pi : std::acos(std::min(cosine, 1.0));
    for (int l = 1; l <= degree; ++l) {
      const double character = a < 0.1 ? 2 * l + 1 : std::sin((l + 0.5) * a) / std::sin(a / 2);
      sum += l % 2 == 0 ? character : sign * character;
    }
  }
  return std::llround(sum / static_cast<double>(order()));
}

const Group& group_of(Symmetry symmetry) {
  constexpr Vec3 pole{0, 0, 1}, corner{1, 1, 1};
  constexpr double phi = std::numbers::phi;
  static const Product cycle{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
  static const Product five_fold{
      {0.5, -phi / 2, 0.5 / phi}, {phi / 2, 0.5 / phi, -0.5}, {0.5 / phi, 0.5, phi / 2}};
  static const std::array groups{
      make_group({}, {}, {}, 3),
      make_group({.inversion = true}, {}, {}, 3),
      make_group({.fold = 3, .inversion = true}, {}, {pole}, 1),
      make_group({.fold = 5, .inversion = true}, {}, {pole}, 1),
      make_group({.fold = 2, .flip = true}, {cycle}, {corner, -1 * corner, pole}, 0),
      make_group({.fold = 4, .flip = true}, {cycle}, {pole, corner, {1, 1, 0}}, 0),
      make_group({.fold = 2, .flip = true}, {cycle, five_fold},
                 {{1, 0, std::numbers::phi}, corner, pole}, 0)};
  return groups.at(static_cast<std::size_t>(symmetry));
}

}  // namespace tdesign
