// What a descent takes and gives.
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
  /// It runs only if those before it have stalled between the goal and the default tolerance.
  bool finishes = false;
  double hands_over = 0;   ///< At this residual it gives way to the next.
  bool in_single = false;  ///< Levenberg-Marquardt takes a SingleFactor.
};

struct SolveOptions {
  int degree = 1;
  std::vector<SolverTurn> turns;  ///< Each takes over where the one before has stalled.
  double goal = 0;                ///< The residual that must be reached.
  std::optional<std::int64_t> max_iterations;
  const Team* team = &one_process();
  bool keeps_clear = true;  ///< Of the mirrors.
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
  /// That a climb has taken. Until the solve begins, the residual is infinite.
  std::int64_t start_steps = 0;

  /// Infinite unless it is a design of distinct points, and has been rated.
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
