#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// Soft discs, in mean spacings. Each may have a core, which pushes harder by `core_stiffness`
/// times its own.
struct DiscLaw {
  int steps;
  double diameter, stiffness, momentum;
  double core = 0, core_stiffness = 0;
};

/// A little too large for the sphere, for long enough to close the gaps but not to crystallise. By
/// measurement: smaller discs leave holes, and larger ones begin to pair up.
inline constexpr DiscLaw usual_discs{40, 1.39, 0.45, 0.7};

/// Lets the points push each other apart, for up to 40 steps. `fixed` points push and stay. Takes
/// O(N) time, shared by the team, and returns the free points roughly from north to south.
Points repel(Points free, const Points& fixed, const DiscLaw& law, const Team& team,
             const Watch& watch);

}  // namespace tdesign
