// Well-conditioned points at any size, by stochastic gradients through the fast transform.
#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// Raises the log determinant of Y'Y, and above all its least eigenvalues. `start` has no more
/// points than there are harmonics; it goes on from its `start_steps` until it has `effort` times
/// the usual number, unless `monitor` ends it.
Solution ascend(int degree, Solution start, double effort, Random& random, const Team& team,
                Monitor& monitor);

}  // namespace tdesign
