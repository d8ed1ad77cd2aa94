// Solving one arrangement: a start, kicks, and the spread.
#pragma once

#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

/// The automatic method from `start`, on all threads and ranks. `random` has made that start.
Solution solve_arrangement(const SearchOptions& options, Solution start, Random& random,
                           const SolutionWatch& watch);

}  // namespace tdesign
