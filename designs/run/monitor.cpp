#include "tdesign/designs/run/monitor.hpp"

#include <omp.h>

#include <algorithm>
#include <array>

namespace tdesign {

Monitor::Monitor(const GenerateOptions& options) : options_(options), start_(omp_get_wtime()) {}

double Monitor::seconds() const { return omp_get_wtime() - start_; }

/// Extrapolates the recent linear convergence.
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
  if (options_.time_limit && (left || progress.stage == "search")) {
    const double allowed = std::max(0.0, *options_.time_limit - progress.seconds);
    left = std::min(left.value_or(allowed), allowed);
  }
  return left;
}

bool Monitor::report(Progress progress) {
  progress.seconds = seconds();
  progress.seconds_left = seconds_left(progress);
  if (options_.progress && !options_.progress(progress)) halt_ = Halt::interrupted;
  if (!halt_ && options_.time_limit && progress.seconds >= *options_.time_limit)
    halt_ = Halt::time_limit;
  return !halt_;
}

bool Monitor::agree() {
  std::array votes{halt_ == Halt::time_limit ? 1.0 : 0.0, halt_ == Halt::interrupted ? 1.0 : 0.0};
  options_.team->sum(votes);
  if (votes[0] > 0) halt_ = Halt::time_limit;
  if (votes[1] > 0) halt_ = Halt::interrupted;
  return !halt_;
}

}  // namespace tdesign
