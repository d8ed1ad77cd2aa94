// Attempts from new starts, side by side on all threads and ranks.
#pragma once

#include "tdesign/designs/generate/plan/recipe.hpp"

namespace tdesign {

/// Each attempt has a short recipe of its own, and this function takes it through the stages.
using CarryOut = std::function<Solution(const Recipe&, Solution, Random&, Monitor&)>;

/// Makes the schedule's attempts until a design of N points is found or, for `fewest`, until
/// nothing smaller is left to try. Returns the smallest design, or else the set with the least
/// residual. `earlier` is the result of the search that this one resumes, if there was one.
Solution search(const Request& request, Schedule schedule, Solution earlier,
                const CarryOut& carry_out, Monitor& monitor);

/// Makes up to `attempts` with the arrangement of `first`, if that has stalled in a local minimum,
/// or if it `should_be_even` and is not.
Solution restart(const Request& request, Solution first, bool should_be_even, int attempts,
                 const CarryOut& carry_out, Monitor& monitor);

}  // namespace tdesign
