// Starting points.
#pragma once

#include "tdesign/designs/base/random.hpp"
#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// For a large relaxed start of about (t+1)^2 points. An even set has patches of lattice, which
/// alias the highest degrees and so slow the solver. A `quick` start avoids them, and has larger
/// holes. Both have their closest pairs parted; a `plain` one has not.
enum class Temper { plain, even, quick };

/// The Fibonacci spiral.
Points spiral_points(std::size_t count);

/// The user's points, with their weights over the mean if there are any. Those that are not
/// positive are raised, and a point that repeats another is moved aside.
Configuration given_start(const Arrangement& arrangement, Points points,
                          std::span<const double> weights);

/// The degree at which the orbits of a group are relaxed. The points are too few to meet it, so F
/// acts as a short-range repulsion.
int relaxation_degree(std::size_t points);

/// Gives `begun` its points. `watch` can save a long start, which goes on from its `start_steps`.
Solution make_start(Start start, int degree, Solution begun, Random& random, const Team& team,
                    const SolutionWatch& watch, Temper temper = Temper::plain);

}  // namespace tdesign
