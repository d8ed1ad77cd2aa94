// Raising the least singular value of a design.
#pragma once

#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

/// Climbs from the design and solves again, with more effort each time, while sigma_min is below
/// `wanted` and that helps. It returns the best design. One with a symmetry or kept points stays as
/// it is.
Solution lift(const SearchOptions& options, Solution design, double wanted, Random& random,
              const SolutionWatch& watch);

/// The time that is allowed for resolving sigma_min where a run depends on it.
double seconds_for_sigma(int degree, std::size_t points);

}  // namespace tdesign
