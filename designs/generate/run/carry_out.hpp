#pragma once

#include "tdesign/designs/generate/plan/recipe.hpp"

namespace tdesign {

/// Takes `solution` through the recipe's stages, and returns the best that it has become. The
/// stages that improve a design are passed over if there is none.
Solution carry_out(const Request& request, const Recipe& recipe, Solution solution, Random& random,
                   Monitor& monitor);

/// The time that is allowed for resolving sigma_min where a run depends on it.
double seconds_for_sigma(int degree, std::size_t points);

}  // namespace tdesign
