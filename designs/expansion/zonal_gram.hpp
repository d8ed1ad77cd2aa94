#pragma once

#include "tdesign/designs/expansion/samples.hpp"

namespace tdesign {

/// The Gram matrix G that the points would have if they were smeared round the z axis. It has one
/// small block for each order m. Where a gap is a cap or a band round that axis, it is close to G.
class ZonalGram {
 public:
  /// `points` take the place of the samples' own. It takes a time of L^4, and L^3 numbers.
  ZonalGram(const Samples& samples, std::span<const Vec3> points, int order);

  /// Prepares solve() for this X.
  void factorise(double smoothing);

  /// Multiplies coefficients by the inverse of this matrix plus X D.
  void solve(std::span<double> coefficients) const;

 private:
  std::vector<Matrix> blocks_, factors_;
};

}  // namespace tdesign
