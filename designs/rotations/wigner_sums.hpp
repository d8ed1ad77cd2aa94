// The sums S_l of w_i D^l(R_i) over a set of rotations, by the transform on the sphere.
//
// The Weyl sums of the points R_i u are S_l Y_l(u). So 2t + 1 probes u, equally spaced on one
// circle of latitude, give all of S_l up to degree t: on them the harmonics of one degree are
// orthogonal.
#pragma once

#include "tdesign/designs/rotations.hpp"

namespace tdesign {

/// Element l - 1 is sqrt(2l + 1) times the Frobenius norm of S_l, for weights that add up to 1.
/// With a `particle` it is that of S_l P_l, where P_l projects onto the harmonics that it leaves
/// alone.
///
/// A reflection R counts as the rotation -R. If there are any, the sums in which their weights have
/// the other sign count too, and the one of degree 0 is added to degree 1.
std::vector<double> wigner_residuals(std::span<const Isometry> rotations,
                                     std::span<const double> weights, int degree,
                                     Symmetry particle);

}  // namespace tdesign
