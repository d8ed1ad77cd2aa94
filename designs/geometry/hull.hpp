#pragma once

#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// Beyond this many points the hull is joggled, which costs about 1e-8 of accuracy. Otherwise Qhull
/// would take quadratic time to merge the facets of points on one circle.
inline constexpr std::size_t many_for_hull = 20'000;

/// The covering radius of distinct unit vectors, from their convex hull. The set may be flat, or
/// lie within a hemisphere.
double hull_covering_radius(std::span<const Vec3> points);

}  // namespace tdesign
