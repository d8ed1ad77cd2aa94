#pragma once

#include "tdesign/designs/search/recipe.hpp"

namespace tdesign {

/// How a run is followed, and stopped.
struct Observer {
  SolutionWatch watch;  ///< All ranks call it together, and get one answer.
  Watch poll;           ///< Each rank calls it by itself, during the attempts of a search.
  /// Whether a run that was stopped during its start should end there, without a first evaluation.
  std::function<bool()> ends_at_start;
};

/// Takes `solution` through the recipe's stages, and returns the best that it has become. The
/// stages that improve a design are passed over if there is none.
Solution carry_out(const Request& request, const Recipe& recipe, Solution solution, Random& random,
                   const Observer& observer);

/// The time that is allowed for resolving sigma_min where a run depends on it.
double seconds_for_sigma(int degree, std::size_t points);

}  // namespace tdesign
