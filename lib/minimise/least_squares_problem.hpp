// What a Gauss-Newton method needs to know of min |f(x)|^2 / 2. The split into residuals, Jacobian
// and step is that of Ceres Solver's Problem and Manifold.
#pragma once

#include <cstddef>
#include <span>

namespace tdesign {

/// Vectors of the unknowns are in double precision. Those of the equations are in single precision,
/// which halves the work of a step and limits only its accuracy, not that of the solution.
///
/// Several processes may share a problem. Each then has a part of the equations, and all make the
/// same calls.
class LeastSquaresProblem {
 public:
  struct Misfit {
    double value = 0;     ///< |f|^2 / 2.
    double residual = 0;  ///< The problem's own measure, which is about proportional to |f|.
  };

  virtual ~LeastSquaresProblem() = default;

  virtual std::size_t equations() = 0;

  /// Fills f. The residual that is `expected` tells how many digits are needed.
  virtual Misfit residuals(std::span<const double> x, double expected, std::span<float> f) = 0;

  /// Makes J the Jacobian at `x`, which is that of the latest residuals() and stays unchanged.
  virtual void linearise(std::span<const double> x) = 0;

  /// out = J v, v = J' u, and out = J J' u.
  virtual void multiply(std::span<const double> v, std::span<float> out) = 0;
  virtual void multiply_transposed(std::span<const float> u, std::span<double> v) = 0;
  virtual void multiply_both(std::span<const float> u, std::span<float> out) = 0;

  /// Replaces `v` by the point that is reached from `x` along `length` times v.
  virtual void step(std::span<const double> x, double length, std::span<double> v) const = 0;

  /// A first guess at the linear model's error in f, over the square of the step.
  virtual double curvature() const = 0;

  /// The inner product of two steps, over all processes.
  virtual double dot(std::span<const double> v, std::span<const double> w) const = 0;

  /// Replaces each value by its sum over the processes.
  virtual void sum(std::span<double> values) const = 0;
};

}  // namespace tdesign
