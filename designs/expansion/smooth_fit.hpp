// Fits with a penalty on the gradient, for points with a gap and for noisy values.
//
// With the Gram matrix G of samples.hpp and D = diag(l (l + 1)), the coefficients c for the
// smoothing X solve (G + X D) c = Y'W v. X can be taken from the values by their marginal
// likelihood, if they are a random function with the prior exp(-c'D c) plus noise.
#pragma once

#include <memory>

#include "tdesign/designs/expansion/samples.hpp"

namespace tdesign {

class SmoothFit {
 public:
  virtual ~SmoothFit() = default;

  /// The likeliest X for the values of one function. A complex one has two parts.
  virtual double likeliest(std::span<const std::vector<double>> parts) = 0;

  virtual void solve(std::span<const double> values, double smoothing,
                     std::span<double> coefficients) = 0;
};

/// The range in which the likeliest X is sought. Below it, rounding would fill a gap with noise.
inline constexpr double least_smoothing = 1e-12, most_smoothing = 1e4;

/// Sums T of harmonics in which both the fit and the penalty are diagonal. The first is the
/// constant.
struct Modes {
  Modes(const Samples& samples, int order);

  /// The k-th entry of T'(G + X D) T. It is infinite for a mode that is lost in rounding, which a
  /// fit then leaves out.
  double stiffness(std::size_t k, double smoothing) const;

  Matrix sums;               ///< T, with a column for each mode.
  std::vector<double> seen;  ///< The diagonal of T'G T.
};

/// A fit through those modes, which take a time of L^6 to find. It accepts any X. `samples` must
/// outlive the result.
std::unique_ptr<SmoothFit> fit_by_modes(const Samples& samples, int order);

/// A fit by conjugate gradients through the transforms, for X > 0. With `must_converge`, it throws
/// InputError if those run out of steps.
std::unique_ptr<SmoothFit> fit_by_transforms(const Samples& samples, int order, bool must_converge);

}  // namespace tdesign
