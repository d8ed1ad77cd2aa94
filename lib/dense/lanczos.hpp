// Extreme eigenvalues of a symmetric operator by the Lanczos iteration.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace tdesign {

/// Some eigenvalue lies within `error` of `value`.
struct RitzValue {
  double value = 0, error = 0;
};

/// Up to rounding, the spectrum extends at least from `smallest.value` to `largest.value`.
struct RitzBounds {
  RitzValue smallest, largest;
  std::int64_t steps = 0;
};

/// The smallest or the largest eigenvalue of a symmetric tridiagonal matrix. Its `error` is the
/// size of the last component of its unit eigenvector. It takes a time in proportion to the order.
RitzValue extreme_eigenvalue(std::span<const double> diagonal, std::span<const double> off_diagonal,
                             bool largest);

using SymmetricOperator = std::function<void(std::span<const double> in, std::span<double> out)>;

/// Iterates from `start` until `done`, which is asked every few steps, returns true or the Krylov
/// space is exhausted. Keeps three vectors: losing orthogonality duplicates converged Ritz values
/// and leaves the extreme ones valid (Paige, 1980).
RitzBounds lanczos(const SymmetricOperator& apply, std::vector<double> start,
                   const std::function<bool(const RitzBounds&)>& done);

/// The same for an operator that is block diagonal, where `ends` has the index after each block.
/// Each block has a recurrence of its own, and all share the products. The eigenvalues of a block
/// lie further apart than those of the whole, so it takes fewer steps.
std::vector<RitzBounds> lanczos_by_blocks(
    const SymmetricOperator& apply, std::vector<double> start, std::span<const std::size_t> ends,
    const std::function<bool(std::span<const RitzBounds>)>& done);

}  // namespace tdesign
