#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// Lets the points push each other apart like soft discs a little too large for the sphere, for
/// long enough to close the gaps but not to crystallise. `fixed` points push and stay. Takes O(N)
/// time, shared by the team, and returns the free points roughly from north to south.
Points repel(Points free, const Points& fixed, int steps, const Team& team, const Watch& watch);

}  // namespace tdesign
