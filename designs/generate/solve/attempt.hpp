#pragma once

#include "tdesign/designs/generate/solve/own_zone.hpp"
#include "tdesign/designs/generate/solve/problem.hpp"
#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// When to shake a stalled descent out of its local minimum.
struct ShakeRule {
  int most = 0;
  bool needs_progress = false;  ///< Give up when a shake after the first gains nothing.
  double good_enough = 0;       ///< Give up when a shake has led below this residual.
};

/// One solve from one start, in which each solver of a list takes over from the one before.
class Attempt {
 public:
  /// Carries on from `start`, with its counts. `options` outlives this object.
  Attempt(const SolveOptions& options, Solution start);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  /// Descends until the goal is met, the last solver stalls, or `watch` or the iteration limit ends
  /// it.
  void converge(const Watch& watch);

  /// The same, with shakes after a stall. Returns their number.
  int converge(const ShakeRule& rule, Random& random, const Watch& watch);

  /// The best points so far. During a descent, all ranks must ask together.
  Solution solution() const;

 private:
  bool stalled() const { return solution_.stop == Stop::stalled; }
  /// The residual that the solvers aim at. It leaves room for the rounding errors of the verifier.
  double aim() const { return 0.4 * options_.goal; }
  void descend(const SolverTurn& turn, const Watch& watch);
  void descend_by_newton(const SolverTurn& turn, const Watch& watch);
  bool goes_on(const Iteration& state, double residual, const Patience& patience,
               const Watch& watch);

  const SolveOptions& options_;
  Solution solution_;
  Logbook logbook_{solution_};
  Unknowns unknowns_;
  Clearance clearance_;
  /// The present unknowns, and the best so far. To save memory, `best_` is empty while they are the
  /// same.
  std::vector<double> x_, best_;
  std::optional<OwnZone> zone_;  ///< It is set while `x_` holds only this rank's share.
  std::optional<WeylObjective> objective_;
  std::vector<double> least_;  ///< The least residual of this descent, after each iteration.
  bool is_estimate_ = false;   ///< Whether the latest turn could only estimate the residual.
};

}  // namespace tdesign
