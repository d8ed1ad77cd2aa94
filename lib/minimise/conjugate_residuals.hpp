// Stiefel's conjugate residuals (1955), in single precision: conjugate gradients that minimise the
// residual's norm at every step.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace tdesign {

/// Solves A y = b for a symmetric, positive semi-definite A, a step at a time. The vectors may be
/// parts of longer ones that several processes share.
class ConjugateResiduals {
 public:
  using Apply = std::function<void(std::span<const float> in, std::span<float> out)>;

  /// Replaces each value by its sum over the processes.
  using Sum = std::function<void(std::span<double> values)>;

  ConjugateResiduals(std::size_t size, Apply apply, Sum sum);

  /// Starts from y = 0, for the right-hand side `factor` b. `b` stays alive and unchanged.
  void start(std::span<const float> b, double factor);

  /// Applies A once. Returns false, with nothing changed, if no further step is possible.
  bool step();

  std::span<const float> solution() const { return y_; }
  std::span<const float> residual() const { return r_; }
  double residual_norm() const { return residual_norm_; }

  /// y'Ay, and r'Ar before the latest step.
  double solution_energy() const { return solution_energy_; }
  double residual_energy() const { return residual_energy_; }

 private:
  Apply apply_;
  Sum sum_;
  std::vector<float> y_, r_, ar_, p_, ap_;
  std::span<const float> b_;
  double factor_ = 1, residual_norm_ = 0, solution_energy_ = 0, residual_energy_ = 0;
};

}  // namespace tdesign
