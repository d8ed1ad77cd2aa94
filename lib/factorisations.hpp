// Cholesky factorisations that take long, and say how far they are.
#pragma once

#include <functional>

#include "tdesign/lib/dense.hpp"

namespace tdesign {

/// Is told the share of the work that is done, on the calling thread. It may throw to end the work.
using Pace = std::function<void(double done)>;

/// As cholesky().
bool cholesky(Matrix& a, const Pace& pace);

/// Chooses `rank` rows and columns of a positive semi-definite A, each the one that is farthest
/// from the span of those before. Their factor replaces the leading block, and the identity the
/// rest. Returns their indices, or none if A turns out to have a lower rank.
std::vector<std::size_t> pivoted_cholesky(Matrix& a, std::size_t rank, const Pace& pace);

}  // namespace tdesign
