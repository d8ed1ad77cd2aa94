#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// Moves well-spread points towards an extremal system, which maximises the determinant of the
/// kernel matrix. Designs found from there have a well-conditioned basis matrix. O(N^3) time for
/// each of 40 iterations, in 8 N^2 bytes; ascend() is the route for large N.
Points extremal_points(Arrangement arrangement, const Points& start, int degree, const Team& team,
                       const Watch& watch);

}  // namespace tdesign
