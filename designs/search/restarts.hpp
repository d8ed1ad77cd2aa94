// Solving one arrangement: a start, kicks, and restarts for a better spread.
#pragma once

#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

/// Of all its points; infinite if some coincide.
double mesh_ratio_of(const Solution& solution);

/// The automatic method from `start`, on all threads and ranks. `random` has made that start.
Solution solve_with_restarts(const SearchOptions& options, Solution start, Random& random,
                             const SolutionWatch& watch);

}  // namespace tdesign
