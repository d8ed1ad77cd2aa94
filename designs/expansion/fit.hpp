// The weighted least-squares fit of the orthonormal harmonics to values at points.
#pragma once

#include "tdesign/designs/expansion/harmonic_map.hpp"
#include "tdesign/designs/expansion/samples.hpp"

namespace tdesign {

/// It takes the first of three routes that works: one transform, if the points are exact;
/// conjugate gradients, if they recover a random expansion; or those with a Cholesky factor of G.
class Fit {
 public:
  /// Returns no fit if the points do not determine the harmonics. `samples` must outlive the
  /// result.
  static std::optional<Fit> on(const Samples& samples, int order);

  double condition() const { return condition_; }
  bool is_exact() const { return exact_; }

  /// Returns the sum of |w| times the squared misfit, except on exact points. The values must be of
  /// a size whose squares are in range.
  double solve(std::span<const double> values, std::span<double> coefficients);

  /// Whether noise cannot have spoilt a result. These are the squared sizes of its misfit, its
  /// values and its coefficients.
  bool is_trusted(double misfit, double values, double coefficients) const;

 private:
  Fit(const Samples& samples, int order);

  /// Conjugate gradients on G c = Y'W v, which leave the misfit in `values`.
  void iterate(std::span<double> values, std::span<double> coefficients);
  bool recovers_within(int steps);
  bool factorise();

  const Samples& samples_;
  int order_;
  HarmonicMap map_;
  bool exact_;
  int most_steps_ = 0;
  Matrix factor_;
  double condition_ = 1;
  double variance_ = 0;  ///< The trace of G^-1, or a bound on it.
  /// The tridiagonal matrix of Lanczos's method, which the steps of iterate() give.
  std::vector<double> diagonal_, off_diagonal_;
};

/// The largest L below `order` at which the condition number is trusted.
int highest_order_below(const Samples& samples, int order);

/// The error for points that cannot determine this order. Its message names the highest that they
/// can.
UndeterminedError undetermined(const Samples& samples, int order);

}  // namespace tdesign
