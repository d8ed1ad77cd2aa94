#pragma once

#include "tdesign/designs/base/random.hpp"
#include "tdesign/designs/descent/objective.hpp"
#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// The residual that a solve must reach: the tolerance, or else target_residual().
double goal_of(const GenerateOptions& options);

/// Modelled processor seconds for one attempt that goes the distance.
double attempt_cost(int degree, const Arrangement& arrangement);

/// Whether Levenberg-Marquardt would beat L-BFGS here, and fits in memory.
bool prefers_dense_solver(int degree, const Arrangement& arrangement);

/// The automatic method's descent from one start, with the solvers that suit its slack.
class Attempt {
 public:
  /// Carries on from `start`, with its counts. `options` and `team` outlive this object.
  Attempt(const GenerateOptions& options, Solution start, const Team& team);

  /// Descends until the goal is met, the descent stalls, or `watch` or the iteration limit ends it.
  void converge(const Watch& watch);

  /// Shakes the best points so far by this many mean spacings, to converge() from there.
  void kick(double spacings, Random& random);

  /// Forgets the points so far, to converge() from these.
  void restart(std::span<const Vec3> representatives);

  bool converged() const { return solution_.stop_reason == "converged"; }
  bool stalled() const { return solution_.stop_reason == "stalled"; }
  double residual() const { return solution_.residual; }

  /// The best points so far.
  Solution solution() const;

 private:
  struct Patience;
  void descend(Solver solver, const Patience& patience, const Watch& watch);
  void use_evaluator(EvaluatorKind kind);
  void descend_automatically(const Watch& watch);

  const GenerateOptions& options_;
  const Team& team_;
  Solution solution_;
  std::vector<double> x_, best_;
  std::unique_ptr<DesignObjective> objective_;
  double aim_ = 0, start_time_;
};

}  // namespace tdesign
