#pragma once

#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// measure_geometry() for the set that these orbits make. A large, even one is measured in one
/// fundamental domain, and that work is shared by a team whose members all have the points.
Geometry measure_geometry(const Arrangement& arrangement, std::span<const Vec3> representatives,
                          const Team& team = one_process());

}  // namespace tdesign
