#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// Lets the points push each other apart, for up to 40 steps. `fixed` points push and stay. Takes
/// O(N) time, shared by the team, and returns the free points roughly from north to south.
Points repel(Points free, const Points& fixed, const DiscLaw& law, const Team& team,
             const Watch& watch);

}  // namespace tdesign
