// The weighted least-squares fit of the orthonormal harmonics to values at points.
#pragma once

#include "tdesign/designs/expansion/harmonic_map.hpp"
#include "tdesign/designs/expansion/samples.hpp"

namespace tdesign {

/// It takes the first of three routes that works: one transform, if the points are exact;
/// conjugate gradients, if they recover a random expansion; or those with a Cholesky factor of G.
class Fit {
 public:
  /// Nothing, if the points do not determine the harmonics. `samples` outlive the result.
  static std::optional<Fit> on(const Samples& samples, int order);

  void solve(std::span<const double> values, std::span<double> coefficients);

 private:
  Fit(const Samples& samples, int order);

  /// Y'W v.
  void project(std::span<const double> values, std::span<double> sums);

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
  std::vector<double> weighted_;
};

/// The largest L below `order` that the points determine.
int highest_order_below(const Samples& samples, int order);

/// The error that names it.
UndeterminedError undetermined(const Samples& samples, int order);

}  // namespace tdesign
