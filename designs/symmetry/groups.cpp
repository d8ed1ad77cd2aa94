#include "tdesign/designs/symmetry.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/made_once.hpp"
#include "tdesign/designs/symmetry/group_table.hpp"
#include "tdesign/harmonics/extended.hpp"

namespace tdesign {
namespace {

using Product = Eigen::Matrix3d;

Product turn_about_z(int fold) {
  const double a = 2 * std::numbers::pi / fold;
  return Product{{std::cos(a), -std::sin(a), 0}, {std::sin(a), std::cos(a), 0}, {0, 0, 1}};
}

Product matrix_of(Generator generator, int n) {
  constexpr double phi = std::numbers::phi;
  const auto signs = [](double x, double y, double z) -> Product {
    return Eigen::Vector3d(x, y, z).asDiagonal();
  };
  switch (generator) {
    case Generator::inversion: return signs(-1, -1, -1);
    case Generator::flip: return signs(1, -1, -1);
    case Generator::level_mirror: return signs(1, 1, -1);
    case Generator::upright_mirror: return signs(1, -1, 1);
    case Generator::turned_mirror: return signs(1, 1, -1) * turn_about_z(2 * n);
    case Generator::swap: return Product{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}};
    case Generator::cycle: return Product{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
    case Generator::five_fold: break;
  }
  return Product{{0.5, -phi / 2, 0.5 / phi}, {phi / 2, 0.5 / phi, -0.5}, {0.5 / phi, 0.5, phi / 2}};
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

/// The cosine of a multiple of pi / steps that this is, rounded from its true value.
double rounded(double entry, int steps) {
  using std::sin;
  const double multiple =
      std::round(std::asin(std::min(std::abs(entry), 1.0)) * steps / std::numbers::pi);
  const double size = narrowed(sin(extended_pi() * multiple / steps));
  if (std::abs(size - std::abs(entry)) > 1e-11)
    throw std::logic_error("a group has an unknown entry");
  return size > 0 ? std::copysign(size, entry) : 0;
}

Isometry rounded(const Product& g, int steps) {
  const auto row = [&](int i) {
    return Vec3{rounded(g(i, 0), steps), rounded(g(i, 1), steps), rounded(g(i, 2), steps)};
  };
  return {row(0), row(1), row(2)};
}

Points orbit_of(const std::vector<Isometry>& elements, Vec3 axis) {
  Points orbit;
  for (const Isometry& g : elements) {
    const Vec3 p = normalised(g(axis));
    if (std::ranges::none_of(orbit, [&](Vec3 q) { return norm(p - q) < 1e-9; })) orbit.push_back(p);
  }
  return orbit;
}

/// Adds the orbit of `axis`, if a rotation has that axis and the orbit is new.
void add_axis_orbit(Group& group, Vec3 axis) {
  const auto is_axis = [unit = normalised(axis)](Vec3 p) { return norm(p - unit) < 1e-9; };
  const auto turns_about = [&](const Isometry& g) {
    return g.determinant() > 0 && is_axis(normalised(g(axis)));
  };
  const auto has_axis = [&](const Points& orbit) { return std::ranges::any_of(orbit, is_axis); };
  if (std::ranges::count_if(group.elements, turns_about) > 1 &&
      std::ranges::none_of(group.axis_orbits, has_axis))
    group.axis_orbits.push_back(orbit_of(group.elements, axis));
}

Group make_group(const GroupFamily& family, int n) {
  std::vector<Product> given{turn_about_z(n)}, generators = given;
  for (const Generator generator : family.generators) given.push_back(matrix_of(generator, n));
  const std::vector<Product> whole = closure(given);
  const auto takes = [&](Generator generator) {
    const bool present = contains(whole, matrix_of(generator, n));
    if (present) generators.push_back(matrix_of(generator, n));
    return present;
  };
  Group group{.axial = {n, takes(Generator::inversion), takes(Generator::flip)},
              .angle_steps = family.step > 0 ? 2 * n : 30};
  const std::vector<Product> subgroup = closure(generators);
  for (const Product& g : given) {
    if (!contains(subgroup, g)) generators.push_back(g);
  }

  std::vector<Product> covered;
  for (const Product& g : closure(generators)) {
    group.elements.push_back(rounded(g, group.angle_steps));
    if (contains(covered, g)) continue;
    group.cosets.push_back(group.elements.back());
    for (const Product& h : subgroup) covered.emplace_back(h * g);
  }

  const Points usual{
      {0, 0, 1}, {0, 0, -1}, {1, 0, 0}, rounded(turn_about_z(2 * n), 2 * n)({1, 0, 0})};
  for (const Vec3 axis : family.step > 0 ? usual : family.axes) add_axis_orbit(group, axis);
  // A rotation commutes with g if g, but for its sign, leaves its axis alone: the mean character.
  double trace = 0;
  for (const Isometry& g : group.elements) trace += g.determinant() * (g.x.x + g.y.y + g.z.z);
  group.commuting_rotations =
      static_cast<int>(std::lround(trace / static_cast<double>(group.order())));
  return group;
}

}  // namespace

std::int64_t Group::invariants(int degree) const {
  // The mean of the characters. A rotation by a has sin((l + 1/2) a) / sin(a / 2) on degree l, and
  // inversion multiplies that by (-1)^l. Their sums from l = 0 have closed forms.
  const double count = degree + 1.0, sign = degree % 2 == 0 ? 1 : -1;
  double sum = 0;
  for (const Isometry& g : elements) {
    const bool proper = g.determinant() > 0;
    const double cosine = ((proper ? 1 : -1) * (g.x.x + g.y.y + g.z.z) - 1) / 2;
    const bool still = cosine > 1 - 1e-9, half_turn = cosine < 1e-9 - 1;
    const double a = still ? 0 : half_turn ? std::numbers::pi : std::acos(cosine);
    if (proper) {
      sum += std::pow(still ? count : std::sin(count * a / 2) / std::sin(a / 2), 2);
    } else {
      sum += half_turn ? count : sign * (still ? count : std::sin(count * a) / std::sin(a));
    }
  }
  return degree < 0 ? 0 : std::llround(sum / static_cast<double>(order())) - 1;
}

const Group& group_of(Symmetry symmetry) {
  static MadeOnce<Group, symmetry_slots> groups;
  return groups.get(static_cast<std::size_t>(symmetry), [&] {
    const GroupRow row = row_of(symmetry);
    return make_group(row.family, row.n);
  });
}

}  // namespace tdesign
