#pragma once

#include "tdesign/designs/geometry.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign {

/// measure_geometry(), shared by a team whose members all have the points.
Geometry measure_geometry(std::span<const Vec3> points, const Team& team);

}  // namespace tdesign
