// Starting points.
#pragma once

#include "tdesign/designs/base/random.hpp"
#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// The Fibonacci spiral.
Points spiral_points(std::size_t count);

Points random_points(std::size_t count, Random& random);

/// Moves each point by Gaussian noise of `spacings` times the mean spacing of `total` points.
void jitter(Points& points, double spacings, std::size_t total, Random& random);

/// Estimated bytes that make_start() needs.
double start_memory(Start start, const Arrangement& arrangement);

/// Representatives of the arrangement's free orbits. A symmetry needs a relaxed or random start.
Points make_start(Start start, int degree, const Arrangement& arrangement, Random& random,
                  const Team& team, const Watch& watch);

}  // namespace tdesign
