#pragma once

#include <span>
#include <vector>

#include "tdesign/designs/design.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// Beyond this many points the hull is joggled, which costs about 1e-8 of accuracy. Otherwise Qhull
/// would take quadratic time to merge the facets of points on one circle.
inline constexpr std::size_t many_for_hull = 20'000;

/// A cap that holds no point.
struct Gap {
  Vec3 centre;
  double radius = 0;
};

/// The largest gap between distinct unit vectors, from their convex hull. Its radius is their
/// covering radius. The set may be flat, or lie within a hemisphere.
Gap largest_gap(std::span<const Vec3> points);

/// The spread of the rotations whose unit quaternions are given, in angles of rotation. There are
/// at least three, with four numbers each. The covering radius is accurate to about 1e-8.
Geometry rotation_geometry(std::vector<double> quaternions);

}  // namespace tdesign
