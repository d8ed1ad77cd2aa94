// What a solve takes and gives.
#pragma once

#include <functional>
#include <limits>

#include "tdesign/designs/core/monitor.hpp"
#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/designs/generate/solve/unknowns.hpp"
#include "tdesign/designs/options.hpp"

namespace tdesign {

/// One solver's turn in a solve.
struct SolverTurn {
  Solver solver;
  EvaluatorKind evaluator;
  Patience patience{};
  /// If set, this turn only finishes a solve that has stalled between the default tolerance and the
  /// goal.
  bool finishes = false;
  double hands_over = 0;   ///< At this residual it gives way to the next.
  bool in_single = false;  ///< Whether Levenberg-Marquardt factorises in single precision.
};

struct SolveOptions {
  int degree = 1;
  std::vector<SolverTurn> turns;  ///< Each takes over where the one before has stalled.
  double goal = 0;                ///< The residual that must be reached.
  std::optional<std::int64_t> max_iterations;
  const Team* team = &one_process();
  bool keeps_clear = true;  ///< Whether points are kept clear of the mirrors.
};

/// The best points of a solve, finished or not, before verification.
struct Solution {
  Arrangement arrangement;
  Configuration configuration;
  double residual = std::numeric_limits<double>::infinity();  ///< As the solver sees it.
  Solver solver = Solver::rbbtr;
  EvaluatorKind evaluator = EvaluatorKind::direct;
  std::int64_t iterations = 0, evaluations = 0, attempts = 1;
  double first_gradient_norm = 0;  ///< The paper's stopping rule refers to it.
  Stop stop = Stop::halted;
  History history;
  /// The steps of the extremal start that are done, so that a checkpoint can resume it. Until the
  /// solve begins, the residual is infinite.
  std::int64_t start_steps = 0;

  /// It is infinite until rate() has measured it, and stays so unless this is a design of distinct
  /// points.
  double mesh_ratio = std::numeric_limits<double>::infinity();

  Unknowns::Saved saved() const { return Unknowns(arrangement).to_saved(configuration); }
};

/// Adds the iterations of minimiser runs to a solution's counts and history.
class Logbook {
 public:
  /// `solution` outlives this object. The clock goes on from its history.
  explicit Logbook(Solution& solution);

  /// Returns the progress to report.
  Progress enter(const Iteration& state, double residual);

 private:
  Solution& solution_;
  double start_time_;
  std::int64_t evaluations_before_ = 0;
};

}  // namespace tdesign
