#pragma once

#include "tdesign/designs/run/monitor.hpp"
#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// Of all its points; infinite if some coincide.
double mesh_ratio_of(const Solution& solution);

/// Restarts over the candidate arrangements, on all threads and ranks, until a design of N points
/// is found or, for `fewest`, until nothing smaller is left to try. Returns the smallest design,
/// or else the set with the least residual. `best` is where an earlier search had got to;
/// `on_round` sees the best after each round.
Solution search(const GenerateOptions& options, Solution best, Monitor& monitor,
                const std::function<void(const Solution&)>& on_round);

}  // namespace tdesign
