// Points with the weights of a fit, and what they can tell of the harmonics.
//
// With the matrix Y of the orthonormal harmonics and the weights W, everything depends on the Gram
// matrix G = Y'WY. It is the identity if the points are exact to degree 2L.
#pragma once

#include "tdesign/designs/expansion.hpp"
#include "tdesign/lib/dense.hpp"

namespace tdesign {

/// Above this condition number, G has lost all but four digits of its least eigenvalue.
inline constexpr double max_condition = 1e6;

class Samples {
 public:
  /// Checks the points and the options, which outlive this object. Throws InputError.
  Samples(std::span<const Vec3> points, const HarmonicOptions& options);

  /// In the frame in which the convention's harmonics are the usual ones.
  std::span<const Vec3> points() const { return turned_.empty() ? given_ : turned_; }

  /// The weights add up to 4 pi.
  double weight(std::size_t i) const { return weights_.empty() ? mean_ : mean_ * weights_[i]; }
  bool have_equal_weights() const { return weights_.empty(); }

  const std::function<bool()>& proceed() const { return options_.proceed; }

  /// Whether G is the identity to machine precision.
  bool are_exact(int order) const;

  /// The lower triangle of G.
  Matrix gram(int order) const;

  /// The same for other functions than the harmonics, whose values at each point are a column.
  Matrix gram_of(const Matrix& functions) const;

 private:
  /// `fill` gives the columns of some points, from the place of the first.
  Matrix gram_by_blocks(std::size_t size,
                        const std::function<void(std::size_t, Matrix&)>& fill) const;

  std::span<const Vec3> given_;
  const HarmonicOptions& options_;
  Points turned_;
  double mean_;
  std::vector<double> weights_;  ///< With a mean of 1, or empty.
};

/// The root of the ratio of the extreme eigenvalues of G, if it is at most `max_condition`.
std::optional<double> condition_of(Matrix gram);

/// The factor that takes each orthonormal harmonic of this degree to that of a convention.
double convention_scale(Convention convention, int degree);

}  // namespace tdesign
