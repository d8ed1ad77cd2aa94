// How evenly a set of points is spread.
#pragma once

#include <span>

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// Separation, covering radius and duplicates of any non-empty set of unit vectors, in O(N log N).
Geometry measure_geometry(std::span<const Vec3> points);

}  // namespace tdesign
