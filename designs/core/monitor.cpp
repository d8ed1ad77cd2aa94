#include "tdesign/designs/core/monitor.hpp"

#include <algorithm>
#include <array>

#include "tdesign/harmonics/team.hpp"

namespace tdesign {

Monitor::Monitor(Watch progress, std::optional<double> time_limit, double target, const Team& team)
    : progress_(std::move(progress)),
      time_limit_(time_limit),
      team_(team),

      target_(target) {}

/// Estimates the time left, from how quickly the residual has been falling of late.
std::optional<double> Monitor::seconds_left(const Progress& progress) {
  std::optional<double> left;
  if (progress.stage == "solve" && progress.residual.value_or(0) > 0 && target_ > 0) {
    double level = std::log(progress.residual.value_or(1));
    if (!samples_.empty()) level = std::min(level, samples_.back().log_residual);
    if (samples_.empty() || progress.seconds > samples_.back().seconds + 0.1) {
      samples_.push_back({progress.seconds, level});
    }
    if (samples_.size() > 40) samples_.pop_front();
    const Sample first = samples_.front();
    if (samples_.size() > 2 && level < first.log_residual) {
      left = std::max(0.0, level - std::log(target_)) * (progress.seconds - first.seconds) /
             (first.log_residual - level);
    }
  } else {
    samples_.clear();
  }
  if (progress.stage == "start" && progress.done) {
    if (!first_share_) first_share_ = {progress.seconds, *progress.done};
    const auto [then, share] = *first_share_;
    if (*progress.done > share + 0.01)
      left = (1 - *progress.done) * (progress.seconds - then) / (*progress.done - share);
  } else {
    first_share_.reset();
  }
  if (time_limit_ && (left || progress.stage == "search")) {
    const double allowed = std::max(0.0, *time_limit_ - progress.seconds);
    left = std::min(left.value_or(allowed), allowed);
  }
  return left;
}

bool Monitor::poll(Progress progress) {
  progress.seconds = seconds();
  progress.seconds_left = seconds_left(progress);
  if (progress_ && !progress_(progress)) halt_ = on_refusal_;
  if (!halt_ && time_limit_ && progress.seconds >= *time_limit_) halt_ = Stop::time_limit;
  return !halt_;
}

bool Monitor::operator()(const Progress& progress, const Best& newer) {
  if (save_if_due) save_if_due(newer ? newer : best);
  poll(progress);
  std::array votes{halt_ == Stop::time_limit ? 1.0 : 0.0, halt_ == Stop::interrupted ? 1.0 : 0.0};
  team_.sum(votes);
  if (votes[0] > 0) halt_ = Stop::time_limit;
  if (votes[1] > 0) halt_ = Stop::interrupted;
  return goes_on_ = !halt_;
}

}  // namespace tdesign
