// Section 5 of docs/proofs.md: a lower bound on the least singular value.
#pragma once

#include "tdesign/designs/proof/normal_matrix.hpp"

namespace tdesign {

/// Its lower end is at most the least eigenvalue of the exact block B of these unknowns, whatever
/// the lower triangle of `factor` holds. It is near `shift` if that is the factor of B - shift I.
Ball bound_least_eigenvalue(const NormalMatrix& normal, std::span<const Unknown> unknowns,
                            Matrix factor, double shift, const Pace& pace);

}  // namespace tdesign
