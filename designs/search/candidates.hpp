// Which arrangements a search should try.
#pragma once

#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

/// Whether N is within a few percent of (t+1)^2 / 2, where a descent often ends in a local minimum.
bool is_tight(int degree, std::size_t points);

/// The arrangements of N points or, for `fewest`, of every N worth trying,
/// whose unknowns reach their equations. If none of N points do, those that come closest.
std::vector<Arrangement> candidate_arrangements(const SearchOptions& options);

}  // namespace tdesign
