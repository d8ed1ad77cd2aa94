#pragma once

#include "tdesign/designs/descent/costs.hpp"
#include "tdesign/designs/descent/own_zone.hpp"
#include "tdesign/designs/descent/problem.hpp"
#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// Modelled processor seconds for one attempt that goes the distance.
double attempt_cost(int degree, const Arrangement& arrangement);

/// Whether Levenberg-Marquardt would beat L-BFGS here, and fits in memory.
bool prefers_dense_solver(int degree, const Arrangement& arrangement);

/// Whether an attempt begins with Gauss-Newton steps.
bool takes_newton_steps(const DescentOptions& options, const Arrangement& arrangement);

/// When to shake a stalled descent out of its local minimum.
struct KickRule {
  int most = 0;
  bool needs_progress = false;  ///< Give up when a kick after the first gains nothing.
  double good_enough = 0;       ///< Give up when a kick has led below this residual.
};

/// The automatic method's descent from one start, with the solvers that suit its slack.
class Attempt {
 public:
  /// Carries on from `start`, with its counts.
  Attempt(const DescentOptions& options, Solution start);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  /// Descends until the goal is met, the descent stalls, or `watch` or the iteration limit ends it.
  void converge(const Watch& watch);

  /// The same, with kicks after a stall. Returns their number.
  int converge(const KickRule& rule, Random& random, const Watch& watch);

  bool converged() const { return solution_.stop == Stop::converged; }
  bool stalled() const { return solution_.stop == Stop::stalled; }

  /// The best points so far. During a descent, all ranks must ask together.
  Solution solution() const;

 private:
  struct Patience;
  void descend(Solver solver, const Patience& patience, const Watch& watch);
  void descend_by_newton(const Patience& patience, const Watch& watch);
  bool goes_on(const Iteration& state, double residual, const Patience& patience,
               const Watch& watch);
  void use_evaluator(EvaluatorKind kind);
  void descend_automatically(const Watch& watch);
  void descend_by(Solver solver, const Watch& watch);

  DescentOptions options_;
  Solution solution_;
  Logbook logbook_{solution_};
  Unknowns unknowns_;
  Clearance clearance_;
  std::vector<double> x_, best_;  ///< The second is empty while the first is the best.
  std::optional<OwnZone> zone_;   ///< While `x_` is only this rank's share.
  EvaluatorKind evaluator_ = EvaluatorKind::direct;
  std::unique_ptr<Problem> objective_;  ///< Made when first needed.
  std::vector<double> least_;  ///< The least residual of this descent, after each iteration.
  double aim_ = 0;
};

}  // namespace tdesign
