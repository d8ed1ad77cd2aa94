// Following a long computation, and ending it early.
#pragma once

#include <deque>

#include "tdesign/designs/options.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign {

struct Solution;

/// A routine calls this after every iteration, and goes on while it returns true.
using Watch = std::function<bool(const Progress&)>;

/// Why a solve ended.
enum class Stop {
  converged,
  stalled,
  max_iterations,
  halted,  ///< By its Watch. The Monitor of the whole run knows why.
  time_limit,
  interrupted,
  gradient_tolerance,  ///< From here on, the paper's tests.
  value_change,
  step_length,
  max_evaluations,
};
inline constexpr Names<Stop, 10> stop_names{
    "stop reason",
    {"converged", "stalled", "max_iterations", "halted", "time_limit", "interrupted",
     "gradient_tolerance", "value_change", "step_length", "max_evaluations"}};

/// Passes progress on to a Watch, and notices the time limit and interruptions. Once it has said
/// no, it keeps saying so. std::ref() makes a Watch of it.
class Monitor {
 public:
  /// Makes the best solution so far. It is called only when a checkpoint is due.
  using Best = std::function<Solution()>;

  /// For a whole run. The estimate of the time left aims at the residual `target`.
  Monitor(Watch progress, std::optional<double> time_limit, double target, const Team& team);

  /// For a part of a run, which has no clock and no checkpoints of its own.
  explicit Monitor(Watch outer) : progress_(std::move(outer)), on_refusal_(Stop::halted) {}

  /// Reports, saves a checkpoint if one is due, and returns whether to go on. All ranks call it
  /// together and get the same answer. The checkpoint takes `newer` if there is one, or else
  /// `best`.
  bool operator()(const Progress& progress, const Best& newer = {});

  /// The last of those answers.
  bool goes_on() const { return goes_on_; }

  /// Reports without the other ranks. They learn of a halt at the next call that all make.
  bool poll(Progress progress);

  /// Why this rank wants to end, if it does.
  std::optional<Stop> halt() const { return halt_; }

  double seconds() const { return wall_seconds() - start_; }

  Best best;
  std::function<void(const Best&)> save_if_due;

 private:
  std::optional<double> seconds_left(const Progress& progress);

  struct Sample {
    double seconds, log_residual;
  };

  Watch progress_;
  Stop on_refusal_ = Stop::interrupted;
  std::optional<double> time_limit_;
  const Team& team_ = one_process();
  double start_ = wall_seconds(), target_ = 0;
  std::deque<Sample> samples_;
  /// The time at which a long start was first seen, and the share of it that was done by then.
  std::optional<std::pair<double, double>> first_share_;
  std::optional<Stop> halt_;
  bool goes_on_ = true;
};

}  // namespace tdesign
