// The state that every solver shares: the iterate, one trial point, the counts, the stopping rule.
#pragma once

#include "tdesign/lib/minimise.hpp"
#include "tdesign/lib/minimise/step_rules.hpp"

namespace tdesign {

class Descent {
 public:
  using Callback = std::function<bool(const Iteration&)>;

  /// Evaluates the start. `objective` and `x` must outlive this object, which updates `x`.
  Descent(const Objective& objective, std::vector<double>& x, const StoppingRule& rule,
          Callback callback);

  bool finished() const { return reason_.has_value(); }

  /// Evaluates x + step direction. Returns +infinity where f or its gradient is not finite.
  double try_step(std::span<const double> direction, double step);

  /// Ends the iteration at the trial point.
  void accept();

  /// Ends the iteration without moving.
  void reject();

  /// Ends the run if the last trial step was too short to change x; returns finished().
  bool stop_if_exhausted();

  /// Ends the run as stalled.
  void give_up() { reason_ = StopReason::stalled; }

  std::span<const double> x() const { return x_; }
  std::span<const double> gradient() const { return gradient_; }
  std::span<const double> trial_x() const { return trial_x_; }
  std::span<const double> trial_gradient() const { return trial_gradient_; }
  double value() const { return value_; }
  double gradient_norm() const { return gradient_norm_; }

  /// The last accepted step, if there is one.
  const std::optional<Secant>& secant() const { return secant_; }

  /// The option's value, or else 1 / max|g|, within the options' step interval.
  double initial_step(const MinimiseOptions& options) const;

  Summary summary() const;

 private:
  void end_iteration(bool accepted, double value_change);
  std::optional<StopReason> test(bool accepted, double value_change) const;

  const Objective& objective_;
  StoppingRule rule_;
  Callback callback_;
  std::vector<double>& x_;
  std::vector<double> gradient_, trial_x_, trial_gradient_;
  double value_ = 0, trial_value_ = 0, gradient_norm_ = 0, first_gradient_norm_ = 0;
  double trial_gradient_norm_ = 0;
  std::optional<Secant> secant_, trial_secant_;
  std::int64_t iterations_ = 0, evaluations_ = 1;
  std::optional<StopReason> reason_;
};

}  // namespace tdesign
