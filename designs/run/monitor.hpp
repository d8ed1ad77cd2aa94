#pragma once

#include <deque>

#include "tdesign/designs/generate.hpp"

namespace tdesign {

/// Why a run was stopped from outside.
enum class Halt { time_limit, interrupted };
inline constexpr Names<Halt, 2> halt_names{"halt", {"time_limit", "interrupted"}};

/// A run's clock: reports progress, and notices the time limit and interruptions.
class Monitor {
 public:
  /// `options` outlives this object.
  explicit Monitor(const GenerateOptions& options);

  double seconds() const;
  std::optional<Halt> halt() const { return halt_; }

  /// Fills in the times, reports, and returns whether to go on. Involves no other process.
  bool report(Progress progress);

  /// Spreads a halt to the whole team, which must all call it. Returns whether to go on.
  bool agree();

  /// The residual that the estimate of the time left aims at.
  void set_target(double residual) { target_ = residual; }

 private:
  std::optional<double> seconds_left(const Progress& progress);

  struct Sample {
    double seconds, log_residual;
  };
  const GenerateOptions& options_;
  double start_, target_ = 0;
  std::deque<Sample> samples_;
  std::optional<Halt> halt_;
};

}  // namespace tdesign
