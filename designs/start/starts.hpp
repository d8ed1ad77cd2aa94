// Starting points.
#pragma once

#include "tdesign/designs/base/random.hpp"
#include "tdesign/designs/descent/solution.hpp"
#include "tdesign/designs/start/temper.hpp"

namespace tdesign {

/// The Fibonacci spiral.
Points spiral_points(std::size_t count);

/// The user's points, with their weights if there are any. Those that are not positive are raised,
/// and a point that repeats another is moved aside.
Configuration given_start(const Arrangement& arrangement, Points points,
                          std::span<const double> weights);

/// Modelled processor seconds for the extremal start, by its cheaper route. The others cost less
/// than the solve.
double extremal_cost(int degree, const Arrangement& arrangement);

/// Estimated bytes that make_start() needs.
double start_memory(Start start, int degree, const Arrangement& arrangement);

/// A symmetry needs a relaxed or random start.
Configuration make_start(Start start, int degree, const Arrangement& arrangement, Random& random,
                         const Team& team, const Watch& watch);

/// The same for a long start, which `watch` can save and which goes on from its `start_steps`.
Solution finish_start(Start start, int degree, Solution begun, Random& random, const Team& team,
                      const SolutionWatch& watch, Temper temper = Temper::plain);

}  // namespace tdesign
