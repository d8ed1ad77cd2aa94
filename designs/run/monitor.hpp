#pragma once

#include <deque>

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// A run's clock: reports progress, and notices the time limit and interruptions.
class Monitor {
 public:
  /// `target` is the residual that the estimate of the time left aims at. `team` outlives this.
  Monitor(Watch progress, std::optional<double> time_limit, double target, const Team& team);

  double seconds() const;

  /// Stop::time_limit or Stop::interrupted, once the run should end.
  std::optional<Stop> halt() const { return halt_; }

  /// Fills in the times, reports, and returns whether to go on. Involves no other process.
  bool report(Progress progress);

  /// Spreads a halt to the whole team, which must all call it. Returns whether to go on.
  bool agree();

 private:
  std::optional<double> seconds_left(const Progress& progress);

  struct Sample {
    double seconds, log_residual;
  };
  Watch progress_;
  std::optional<double> time_limit_;
  const Team& team_;
  double start_, target_;
  std::deque<Sample> samples_;
  std::optional<std::pair<double, double>>
      first_share_;  ///< When a long start was first seen, and how far.
  std::optional<Stop> halt_;
};

}  // namespace tdesign
