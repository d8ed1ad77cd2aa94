// Attempts from new starts, side by side on all threads and ranks.
#pragma once

#include "tdesign/designs/search/carry_out.hpp"

namespace tdesign {

/// Over the candidate_arrangements(), until a design of N points is found or, for `fewest`, until
/// nothing smaller is left to try. Returns the smallest design, or else the set with the least
/// residual. `earlier` is where another search had got to.
Solution search(const Request& request, Solution earlier, const Observer& observer);

/// The same for up to `attempts` on the arrangement of `first`, if that has stalled in a local
/// minimum, or if it `should_be_even` and is not.
Solution restart(const Request& request, Solution first, bool should_be_even, int attempts,
                 const Observer& observer);

}  // namespace tdesign
