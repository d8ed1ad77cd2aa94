// Dense Levenberg-Marquardt for f = |r(x)|^2 / 2.
#pragma once

#include "tdesign/lib/dense/matrix.hpp"
#include "tdesign/lib/dense/panel_factor.hpp"
#include "tdesign/lib/minimise.hpp"

namespace tdesign {

/// J'J in local coordinates d, which move the iterate to x + B d. B is the identity unless a
/// subclass has redundant variables to leave out, such as the length of a direction vector.
class GaussNewtonModel {
 public:
  virtual ~GaussNewtonModel() = default;

  /// The number of local coordinates.
  virtual std::size_t dimension() const = 0;

  /// Fixes B at `x` and fills the lower triangle of the square matrix `normal` with J'J.
  virtual void linearise(std::span<const double> x, Matrix& normal) = 0;

  /// local = B' gradient.
  virtual void to_local(std::span<const double> gradient, std::span<double> local) const;

  /// step = B local.
  virtual void to_step(std::span<const double> local, std::span<double> step) const;
};

struct LevenbergMarquardtOptions {
  StoppingRule stop;
  std::function<bool(const Iteration&)> callback;
};

/// Minimises from `x`. An iteration costs one Cholesky factorisation, in one n-by-n matrix.
Summary levenberg_marquardt(const Objective& objective, GaussNewtonModel& model,
                            std::vector<double>& x, const LevenbergMarquardtOptions& options = {});

/// The same on a SingleFactor, for which `linearise` takes the place of the model's own. It keeps a
/// factor for as long as that serves, so one is enough close to a zero.
Summary levenberg_marquardt_in_single(
    const Objective& objective, GaussNewtonModel& model,
    const std::function<void(std::span<const double> x, SingleFactor& normal)>& linearise,
    std::vector<double>& x, const LevenbergMarquardtOptions& options);

}  // namespace tdesign
