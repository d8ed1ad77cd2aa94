#pragma once

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/designs/geometry.hpp"

namespace tdesign {

/// measure_geometry() for the set that these orbits make. A large, even one is measured in one
/// fundamental domain, and that work is shared by a team whose members all have the points.
Geometry measure_geometry(const Arrangement& arrangement, std::span<const Vec3> representatives,
                          const Team& team = Team::alone());

}  // namespace tdesign
