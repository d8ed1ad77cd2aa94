#pragma once

#include <optional>

#include "tdesign/designs/descent/own_images.hpp"
#include "tdesign/harmonics/linearisation.hpp"
#include "tdesign/lib/conjugate_residuals.hpp"
#include "tdesign/lib/minimise.hpp"

namespace tdesign {

/// Gauss-Newton steps of least norm for equal weights, without a matrix. Conjugate residuals find
/// each step in single precision, with the points held still; only the residuals between steps
/// take double precision.
///
/// Each member of the team works on one zone of latitude, and all make the same calls.
class InexactNewton {
 public:
  /// Sees the state and the residual after each inner iteration, and returns whether to go on.
  /// Until a step is taken they are the linear model's, and the state is not `accepted`; a no
  /// then ends only the inner iteration, and the step is taken.
  using Observer = std::function<bool(const Iteration&, double residual)>;

  /// `arrangement` and `team` outlive this object.
  InexactNewton(int degree, const Arrangement& arrangement, Points representatives,
                const Team& team);

  /// Once: descends towards the residual `aim`, until the observer ends it or no step gains
  /// anything.
  void run(double aim, const Observer& observe);

  /// The best so far, from all members.
  Points representatives() const;

 private:
  Evaluation evaluate(const Points& state, double expected_residual);
  void solve_linear(double aim, const Observer& observe);
  bool take_step();
  double model_residual() const { return now_.residual * inner_.residual_norm(); }

  int degree_;
  const Arrangement& arrangement_;
  const Team& team_;
  /// The representatives that this member holds, and without a symmetry its fixed points.
  Points points_, trial_;
  OwnImages images_;
  std::size_t own_orbits_;
  Points places_,
      moves_;  ///< With a symmetry: the images that were last evaluated, and their moves.
  std::optional<Linearisation> equations_;  ///< Until run() ends.
  ConjugateResiduals inner_;
  std::vector<float> f_;
  Evaluation now_;
  Iteration state_;
  double curvature_;  ///< The linear model's error in f, over the square of the step.
};

}  // namespace tdesign
