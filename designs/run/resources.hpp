// The memory and the time that a planned job needs.
#pragma once

#include "tdesign/designs/run/plan.hpp"

namespace tdesign {

/// Throws MemoryError if the job would not fit, and InputError if it would only be a long wait for
/// its time limit to be reported.
void check_resources(const Plan& plan);

/// A rough guess, which is too low for a search and for a count near the fewest.
double expected_seconds(const Plan& plan);

}  // namespace tdesign
