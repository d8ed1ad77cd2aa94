// What to tell the user about a verified result.
#pragma once

#include "tdesign/designs/generate/plan/request.hpp"
#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

void add_warnings(const Request& options, Design& design);

/// Why the result is no success, with advice.
std::optional<std::string> shortfall(const Request& options, const Design& design, Stop stop);

/// The same, by the verdict alone.
std::optional<std::string> shortfall_in_residual(const Request& options, const Report& report,
                                                 Stop stop);

}  // namespace tdesign
