// The basis matrix Y of the real spherical harmonics.
#pragma once

#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// (degree + 1)^2, the number of harmonics up to `degree`.
inline std::size_t harmonic_count(int degree) {
  return static_cast<std::size_t>(degree + 1) * (degree + 1);
}

/// Fills the (degree + 1)^2-by-N matrix, column-major. Row l^2 + l + m holds the harmonic with
/// cos(m phi) for m >= 0 and sin(|m| phi) for m < 0: the Ambisonic channel order.
void basis_matrix(int degree, std::span<const Vec3> points, std::span<double> matrix);

}  // namespace tdesign
