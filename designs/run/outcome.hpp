// What to tell the user about a verified result.
#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

void add_warnings(const GenerateOptions& options, Design& design);

/// Why the result is no success, with advice.
std::optional<std::string> shortfall(const GenerateOptions& options, const Design& design,
                                     Stop stop);

/// The same, by the verdict alone.
std::optional<std::string> shortfall_in_residual(const GenerateOptions& options,
                                                 const Report& report, Stop stop);

}  // namespace tdesign
