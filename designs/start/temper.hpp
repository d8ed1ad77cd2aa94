// Large starts of about (t+1)^2 points, which trade the solver's speed against the mesh ratio.
#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// An even set has patches of lattice, which alias the highest degrees and so slow the solver. A
/// `quick` start avoids them, and has larger holes. Both have their closest pairs parted; a `plain`
/// one has not.
enum class Temper { plain, even, quick };

/// Relaxes jittered points without a symmetry, and takes them near a design.
Points tempered(Points points, int degree, Temper temper, const Team& team, const Watch& watch);

}  // namespace tdesign
