#include "tdesign/lib/minimise/descent.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {

Descent::Descent(const Objective& objective, std::vector<double>& x, const StoppingRule& rule,
                 Callback callback)
    : objective_(objective),
      rule_(rule),
      callback_(std::move(callback)),
      x_(x),
      gradient_(x.size()),
      trial_x_(x.size()),
      trial_gradient_(x.size()) {
  value_ = objective_(x_, gradient_);
  first_gradient_norm_ = gradient_norm_ = norm(gradient_);
  if (!std::isfinite(value_) || !std::isfinite(gradient_norm_)) {
    throw std::invalid_argument("the objective or its gradient is not finite at the start");
  }
  end_iteration(true, 0);
}

double Descent::try_step(std::span<const double> direction, double step) {
  add_scaled(x_, step, direction, trial_x_);
  trial_value_ = objective_(trial_x_, trial_gradient_);
  ++evaluations_;
  const auto sums = chunked_sums<4>(x_.size(), [&](std::size_t begin, std::size_t end) {
    double ss = 0, sy = 0, yy = 0, gg = 0;
#pragma omp simd reduction(+ : ss, sy, yy, gg)
    for (std::size_t i = begin; i < end; ++i) {
      const double s = trial_x_[i] - x_[i], y = trial_gradient_[i] - gradient_[i];
      ss += s * s;
      sy += s * y;
      yy += y * y;
      gg += trial_gradient_[i] * trial_gradient_[i];
    }
    return std::array{ss, sy, yy, gg};
  });
  trial_secant_ = Secant{sums[0], sums[1], sums[2]};
  trial_gradient_norm_ = std::sqrt(sums[3]);
  const bool finite = std::isfinite(trial_value_) && std::isfinite(trial_gradient_norm_);
  return finite ? trial_value_ : std::numeric_limits<double>::infinity();
}

void Descent::accept() {
  const double change = std::abs(value_ - trial_value_);
  x_.swap(trial_x_);
  gradient_.swap(trial_gradient_);
  value_ = trial_value_;
  gradient_norm_ = trial_gradient_norm_;
  secant_ = trial_secant_;
  ++iterations_;
  end_iteration(true, change);
}

void Descent::reject() {
  ++iterations_;
  end_iteration(false, 0);
}

bool Descent::stop_if_exhausted() {
  if (trial_secant_ && trial_secant_->ss == 0) give_up();
  if (evaluations_ >= rule_.max_evaluations) reason_ = StopReason::max_evaluations;
  return finished();
}

void Descent::end_iteration(bool accepted, double value_change) {
  const bool go_on =
      !callback_ || callback_({iterations_, evaluations_, value_, gradient_norm_, accepted, x_});
  reason_ = go_on ? test(accepted, value_change) : StopReason::callback;
}

std::optional<StopReason> Descent::test(bool accepted, double value_change) const {
  if (gradient_norm_ <= rule_.scaled_gradient * (1 + std::abs(value_)) ||
      gradient_norm_ < rule_.relative_gradient * first_gradient_norm_) {
    return StopReason::gradient_tolerance;
  }
  // A rejected step changes neither f nor x, so these two tests would end the run at once.
  if (accepted && secant_) {
    if (value_change <= rule_.value_change) return StopReason::value_change;
    if (std::sqrt(secant_->ss) <= rule_.step_length) return StopReason::step_length;
  }
  if (trial_secant_ && trial_secant_->ss == 0) return StopReason::stalled;
  if (iterations_ >= rule_.max_iterations) return StopReason::max_iterations;
  if (evaluations_ >= rule_.max_evaluations) return StopReason::max_evaluations;
  return std::nullopt;
}

double Descent::initial_step(const MinimiseOptions& options) const {
  double largest = 0;
  if (!options.initial_step) {
    for (const double g : gradient_) largest = std::max(largest, std::abs(g));
  }
  const double step = options.initial_step ? *options.initial_step : 1 / largest;
  return std::clamp(step, options.min_step, options.max_step);
}

Summary Descent::summary() const {
  return {reason_.value_or(StopReason::stalled), iterations_, evaluations_, value_, gradient_norm_};
}

}  // namespace tdesign
