// The memory and the time that a planned job needs.
#pragma once

#include "tdesign/designs/generate/plan/recipe.hpp"

namespace tdesign {

/// Throws MemoryError if the job would not fit, and InputError if it would only be a long wait for
/// its time limit to be reported.
void check_resources(const Request& request, const Recipe& recipe);

/// A rough guess, which is too low for a search and for a count near the fewest.
double expected_seconds(const Request& request, const Recipe& recipe, const Solution& resumed);

}  // namespace tdesign
