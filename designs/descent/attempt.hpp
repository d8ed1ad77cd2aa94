#pragma once

#include "tdesign/designs/descent/own_zone.hpp"
#include "tdesign/designs/descent/problem.hpp"
#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

/// When to shake a stalled descent out of its local minimum.
struct KickRule {
  int most = 0;
  bool needs_progress = false;  ///< Give up when a kick after the first gains nothing.
  double good_enough = 0;       ///< Give up when a kick has led below this residual.
};

/// Hands the Problem to each solver of a list in turn, from one start.
class Attempt {
 public:
  /// Carries on from `start`, with its counts. `options` outlives this object.
  Attempt(const DescentOptions& options, Solution start);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  /// Descends until the goal is met, the last solver stalls, or `watch` or the iteration limit ends
  /// it.
  void converge(const Watch& watch);

  /// The same, with kicks after a stall. Returns their number.
  int converge(const KickRule& rule, Random& random, const Watch& watch);

  /// The best points so far. During a descent, all ranks must ask together.
  Solution solution() const;

 private:
  bool stalled() const { return solution_.stop == Stop::stalled; }
  void descend(const Descent& descent, const Watch& watch);
  void descend_by_newton(const Descent& descent, const Watch& watch);
  bool goes_on(const Iteration& state, double residual, const Patience& patience,
               const Watch& watch);

  const DescentOptions& options_;
  Solution solution_;
  Logbook logbook_{solution_};
  Unknowns unknowns_;
  Clearance clearance_;
  std::vector<double> x_, best_;  ///< The second is empty while the first is the best.
  std::optional<OwnZone> zone_;   ///< While `x_` is only this rank's share.
  std::optional<Problem> problem_;
  std::vector<double> least_;  ///< The least residual of this descent, after each iteration.
  double aim_ = 0;
};

}  // namespace tdesign
