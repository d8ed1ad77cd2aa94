// Lowering the mesh ratio of a design. The other files of this folder move points and leave them
// only nearly a design. The functions here alternate that with solving.
#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// Whether two of so many points are in one place, or far nearer than two of as many random points
/// would be.
bool are_merged(const Geometry& geometry, std::size_t points);

/// Gives a solution its mesh ratio, if it meets the goal and has none yet.
void rate(Solution& solution, double goal);

/// The largest angle between a point and the one that it has become.
double largest_move(std::span<const Vec3> before, std::span<const Vec3> after);

/// Whether `result` is still the set `start`: no point has left its place among the others, and no
/// two have been drawn together.
bool is_refinement(const Solution& start, const Solution& result);

/// Spreads the design `best` and solves again, until it has the mesh ratio `aim` or that gains no
/// more.
void even_out(const SolveOptions& options, Solution& best, double aim, bool by_discs,
              Monitor& monitor);

/// Calls spread_by_discs() or spread_by_penalty().
Configuration spread_by(bool by_discs, const SolveOptions& options, const Solution& start,
                        double aim, Monitor& monitor);

/// Lowers the mesh ratio of `best` by trying up to `tries` other designs nearby. Each is spread
/// too, if it `can_move`.
void try_nearby_designs(const SolveOptions& options, Solution& best, double aim, int tries,
                        bool can_move, Random& random, Monitor& monitor);

}  // namespace tdesign
