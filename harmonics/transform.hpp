#pragma once

#include <span>

#include "tdesign/harmonics/coefficients.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// A spherical harmonic transform at scattered points: construct, set points, execute.
/// Coefficients must have the transform's degree. One object serves one caller at a time.
class Transform {
 public:
  virtual ~Transform() = default;

  /// `points` are unit vectors that stay alive and unchanged until the next call. `accuracy`
  /// bounds the error of later results relative to their 2-norm, for data without cancellation.
  virtual void set_points(std::span<const Vec3> points, double accuracy) = 0;

  /// sums_lm = the sum of weights_i Y_lm(x_i). Empty weights mean ones, which gives the Weyl sums.
  virtual void adjoint(std::span<const double> weights, Coefficients& sums) = 0;

  /// The expansion's value at every point.
  virtual void synthesise(const Coefficients& expansion, std::span<double> values) = 0;

  /// The expansion's tangential gradient at the first gradients.size() points.
  virtual void gradient(const Coefficients& expansion, std::span<Vec3> gradients) = 0;
};

/// `kind` is direct or fast.
std::unique_ptr<Transform> make_transform(EvaluatorKind kind, int degree, int order_step = 1);

/// Modelled processor seconds for one value and gradient. The constants are fitted to
/// tests/bench/transform.cpp; timing at run time would make results depend on the machine's load.
double evaluation_cost(EvaluatorKind kind, int degree, std::size_t points, int order_step = 1);

/// Direct or fast, whichever costs less in the course of a solve.
EvaluatorKind cheapest_evaluator(int degree, std::size_t points, int order_step = 1);

}  // namespace tdesign
