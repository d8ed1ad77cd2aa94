// Section 3 of docs/proofs.md: the size of f, in ball arithmetic.
#pragma once

#include "tdesign/designs/proof/course.hpp"
#include "tdesign/designs/proof/exact_set.hpp"
#include "tdesign/harmonics/coefficients.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

struct WeylBound {
  Ball size;  ///< Its upper end is at least |f|.
  /// An approximation of the function whose derivatives at the orbits, times their weights or s
  /// and their shares of |G|, give J' f.
  Coefficients potential;
};

WeylBound bound_weyl_sums(const ExactSet& set, const Offset& z, const Pace& pace);

}  // namespace tdesign
