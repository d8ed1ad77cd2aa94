#pragma once

#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// Whether the symmetry leaves a real harmonic as it is. Any other has a Weyl sum of zero.
inline bool is_invariant(AxialSymmetry symmetry, int l, int m, bool sine) {
  return (symmetry.fold == 1 || m % symmetry.fold == 0) && !(symmetry.inversion && l % 2 == 1) &&
         !(symmetry.flip && ((l + m) % 2 == 1) != sine);
}

/// The criterion as a sum of squared Weyl sums, which has no cancellation.
std::unique_ptr<Evaluator> make_weyl_evaluator(std::unique_ptr<Transform> transform,
                                               const Criterion& criterion, const Team& team);

}  // namespace tdesign
