#pragma once

#include <functional>
#include <span>
#include <vector>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// A polynomial in z, the cosine of the angle between two points, held as a Chebyshev series.
class ZonalSeries {
 public:
  /// The sum of weight(l) P_l(z) over l = 0..degree. Costs O(degree^2).
  static ZonalSeries from_legendre(int degree, const std::function<double(int)>& weight);

  /// The reproducing kernel of the polynomials up to `degree`: sum of (2l + 1) P_l / (4 pi).
  static ZonalSeries reproducing_kernel(int degree);

  ZonalSeries derivative() const;

  /// Their number is even, also after derivative().
  std::span<const double> coefficients() const { return coefficients_; }

  /// The value at z = 1.
  double at_one() const;

 private:
  std::vector<double> coefficients_;
};

/// Fills the lower triangle of the N-by-N matrix k(x_i . x_j), column-major. With the reproducing
/// kernel it is Y'Y.
void kernel_matrix(const ZonalSeries& kernel, std::span<const Vec3> points,
                   std::span<double> matrix);

}  // namespace tdesign
