#pragma once

#include "tdesign/designs/core/random.hpp"
#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// Unbiased estimates of the gradient of log det(G + shift), where G = 4 pi Y'Y / (t+1)^2, without
/// a matrix.
///
/// If u is normal with covariance (G + shift)^-1, the gradient at x_i is the mean of twice u_i
/// times that of the polynomial Gu. Here u follows Langevin's equation, so it keeps up with points
/// that move slowly, at two products with G for an estimate. Drawing it afresh would take forty.
class GramSampler {
 public:
  /// `random` outlives this object.
  GramSampler(int degree, std::size_t count, Random& random);

  /// Advances u, and fills `gradient`. `friction` is about the root of the least eigenvalue that
  /// matters.
  void estimate(std::span<const Vec3> points, double shift, double friction,
                std::span<Vec3> gradient);

  std::span<const double> u() const { return u_; }

  /// The mean square of u. It is about 2, and grows where -shift comes near an eigenvalue.
  double mean_square() const;

 private:
  Random& random_;
  double scale_;
  FastTransform transform_;
  Coefficients sums_;
  std::vector<double> u_, velocity_, product_;
  int noisy_leap_ = 0;
};

}  // namespace tdesign
