// Points with the weights of a fit, and what they can tell of the harmonics.
//
// With the matrix Y of the orthonormal harmonics and the weights W, everything depends on the Gram
// matrix G = Y'WY. It is the identity if the points are exact to degree 2L.
#pragma once

#include <algorithm>

#include "tdesign/designs/expansion.hpp"
#include "tdesign/designs/expansion/harmonic_map.hpp"
#include "tdesign/lib/dense/matrix.hpp"

namespace tdesign {

/// Above this condition number, G has lost all but four digits of its least eigenvalue.
inline constexpr double max_condition = 1e6;

/// Up to this condition number, a plain fit is trusted whatever the values are.
inline constexpr double trusted_condition = 100;

class Samples {
 public:
  /// Checks the points and the options, which outlive this object. Throws InputError.
  Samples(std::span<const Vec3> points, const HarmonicOptions& options);

  /// The points, turned into the frame in which the convention's harmonics are the usual ones.
  std::span<const Vec3> points() const { return turned_.empty() ? given_ : turned_; }

  /// The weights add up to 4 pi.
  double weight(std::size_t i) const { return weights_.empty() ? mean_ : mean_ * weights_[i]; }
  bool have_negative_weights() const;

  /// The number of points whose weight is not zero.
  std::size_t count() const { return given_.size() - std::ranges::count(weights_, 0.0); }

  /// The sum of |w| v^2, or of w v^2.
  double square_of(std::span<const double> values, bool with_signs = false) const;

  /// Y'W v, for a map at these points.
  void project(HarmonicMap& map, std::span<const double> values, std::span<double> sums) const;

  const std::function<bool()>& proceed() const { return options_.proceed; }

  /// Whether G is the identity to machine precision.
  bool are_exact(int order) const;

  /// The lower triangle of G.
  Matrix gram(int order) const;

  /// The same for other functions than the harmonics, whose values at each point are a column.
  Matrix gram_of(const Matrix& functions) const;

 private:
  /// Adds up the Gram matrix block by block. `fill` gives the columns of the points from some index
  /// on.
  Matrix gram_by_blocks(std::size_t size,
                        const std::function<void(std::size_t, Matrix&)>& fill) const;

  std::span<const Vec3> given_;
  const HarmonicOptions& options_;
  Points turned_;
  double mean_;
  std::vector<double> weights_;  ///< They have a mean of 1, and are empty if equal.
  mutable std::vector<double> weighted_;
};

/// The root of the ratio of G's extreme eigenvalues, if it is at most `max_condition`. The
/// eigenvalues are in rising order.
std::optional<double> condition_of(std::span<const double> values);

/// The integral of |grad Y|^2 for the harmonic at this place, which is l (l + 1).
inline double roughness_of(std::size_t place) {
  const double degree = std::floor(std::sqrt(static_cast<double>(place)));
  return degree * (degree + 1);
}

/// The factor that takes each orthonormal harmonic of this degree to that of a convention.
double convention_scale(Convention convention, int degree);

}  // namespace tdesign
