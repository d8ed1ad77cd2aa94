#pragma once

#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

/// Restarts over the candidate arrangements, on all threads and ranks, until a design of N points
/// is found or, for `fewest`, until nothing smaller is left to try. Returns the smallest design,
/// or else the set with the least residual. `earlier` is where another search had got to.
/// `poll` is called often, on each rank by itself. `end_round` sees the best after each round, and
/// tells all ranks alike whether to go on.
Solution search(const SearchOptions& options, Solution earlier, const Watch& poll,
                const std::function<bool(const Solution&)>& end_round);

}  // namespace tdesign
