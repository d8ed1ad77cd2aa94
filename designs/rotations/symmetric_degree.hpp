// What a set of rotations owes to symmetry alone.
#pragma once

#include "tdesign/designs/rotations.hpp"

namespace tdesign {

/// Gives `degree` back if any set with this symmetry would have it. The symmetry is the particle's,
/// or a group that maps the rotations onto themselves from the left or from the right.
std::optional<SymmetricDegree> symmetric_degree(std::span<const Isometry> rotations,
                                                const VerifyOptions& options, Symmetry particle,
                                                int degree);

}  // namespace tdesign
