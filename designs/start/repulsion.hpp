#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// Lets the points push each other apart like soft discs a little too large for the sphere, for
/// long enough to close the gaps but not to crystallise. `fixed` points push and stay. Takes O(N)
/// time, and returns the free points from north to south.
Points repel(Points free, const Points& fixed, const Watch& watch);

}  // namespace tdesign
