// Starting points.
#pragma once

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// The Fibonacci spiral.
Points spiral_points(std::size_t count);

/// The user's points, with their weights over the mean if there are any. Those that are not
/// positive are raised, and a point that repeats another is moved aside.
Configuration given_start(const Arrangement& arrangement, Points points,
                          std::span<const double> weights);

/// The degree at which the points of a rule are relaxed.
int relaxation_degree(std::size_t points);

/// Gives `begun` its points. `monitor` can save a long start, which goes on from its `start_steps`.
Solution make_start(Start start, int degree, Solution begun, Random& random, const Team& team,
                    Monitor& monitor, const DiscLaw& discs);

}  // namespace tdesign
