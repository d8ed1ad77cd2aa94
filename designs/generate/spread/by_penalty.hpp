// Moving points towards an even spread while they stay close to a design.
#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// Minimises F plus the SpreadPenalty, until the mesh ratio is safely below `mesh_ratio` or, if
/// that is out of reach, as low as it will go. The result is nearly a design. A step costs one
/// evaluation and O(N) more.
Configuration spread_by_penalty(const SolveOptions& options, const Arrangement& arrangement,
                                const Configuration& start, double mesh_ratio, const Watch& watch);

/// The same for a design that spread_by_penalty() has left just above `mesh_ratio`. It aims at
/// hardly less than that, so that the penalty can fall to zero and the next solve moves nothing.
Configuration spread_without_margin(const SolveOptions& options, const Arrangement& arrangement,
                                    const Configuration& start, double mesh_ratio,
                                    const Watch& watch);

/// Shakes the points a little, and lets them settle under a strong penalty that fades. That leads
/// to another design nearby, which is the only way to improve one that has no slack. A chain of
/// such steps tends to order the points.
Configuration shake_and_spread(const SolveOptions& options, const Arrangement& arrangement,
                               Configuration start, Random& random, const Watch& watch);

}  // namespace tdesign
