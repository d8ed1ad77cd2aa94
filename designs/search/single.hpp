// Solving one arrangement: starts, kicks, and the spread.
#pragma once

#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

/// The automatic method from `start`, on all threads and ranks. `random` has made that start,
/// and makes new ones if it falls short and they are cheap.
Solution solve_arrangement(const SearchOptions& options, Solution start, Random& random,
                           const SolutionWatch& watch);

}  // namespace tdesign
