// Which arrangements a search should try.
#pragma once

#include "tdesign/designs/generate/plan/request.hpp"

namespace tdesign {

/// (t+1)^2 / 3, the N at which a weighted rule has as many unknowns as equations.
double counted_points(int degree);

/// Whether N is within a few percent of (t+1)^2 / 2, or of (t+1)^2 / 3 with weights, where a
/// descent often ends in a local minimum.
bool is_near_fewest(int degree, std::size_t points, bool weighted);

/// A guess at the chance that one attempt succeeds.
double odds_of(int degree, const Arrangement& arrangement);

/// The arrangements that have at least as many unknowns as equations. With -N they have N points,
/// and if none of those has enough unknowns, the closest are returned. With `fewest` they have
/// every N worth trying. With neither, they have up to 1.03 (t+1)^2 / 3 + 12 points, or else the
/// fewest possible. Arrangements whose axes rule out the mesh ratio asked for are left out, unless
/// all do. Throws InputError if every one is beyond the limit of points.
std::vector<Arrangement> candidate_arrangements(const Request& options);

}  // namespace tdesign
