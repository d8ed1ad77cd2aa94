#pragma once

#include "tdesign/designs/descent/axial_view.hpp"
#include "tdesign/designs/descent/clearance.hpp"
#include "tdesign/designs/descent/unknowns.hpp"

namespace tdesign {

/// The number of points that an evaluator is handed for this arrangement.
std::size_t evaluated_points(const Arrangement& arrangement);

/// Direct or fast, whichever is cheaper for this arrangement, and its modelled cost.
EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement);
double evaluation_cost(int degree, const Arrangement& arrangement);

/// F / |G| as a function of the unknowns. The non-zero eigenvalues of the Hessian cluster near 1.
/// With weights, F also has the term of degree 0, which holds their sum at N.
class DesignObjective {
 public:
  DesignObjective(int degree, const Unknowns& unknowns, EvaluatorKind kind, const Team& team,
                  Clearance clearance = {});

  double operator()(std::span<const double> x, std::span<double> gradient);

  /// Of the latest call.
  double residual() const { return residual_; }

  /// Asks the transform for this fraction of the least residual seen. That is its bound on the
  /// worst gradient; the error in the residual is a hundred times smaller.
  void track_residual(double margin) { margin_ = margin; }

  /// Uses one accuracy throughout.
  void fix_accuracy(double accuracy);

 private:
  /// An orbit's size over the group's order.
  double share(std::size_t orbit) const {
    const Arrangement& arrangement = unknowns_.arrangement();
    return orbit < arrangement.mirror_orbits() ? arrangement.type(orbit).share() : 1;
  }
  Vec3 representative(std::size_t orbit) const { return view_.maps[0].inverse(points_[orbit]); }
  Evaluation evaluate();
  void set_weights(std::span<const double> x);

  /// Fills the weights' entries of the gradient, and returns the term of degree 0.
  double finish_weights(std::span<double> gradient);

  /// Adds to the gradient, and returns the term.
  double add_clearance(std::span<const double> x, std::span<double> gradient) const;

  Unknowns unknowns_;
  Clearance clearance_;
  const Group& group_;
  const AxialView& view_;
  std::size_t orbits_;
  bool approximates_;
  double error_per_accuracy_;  ///< The error in the residual, per unit of relative accuracy.
  std::unique_ptr<Evaluator> evaluator_;
  Points points_, gradient_;
  std::vector<std::size_t> fixed_sizes_;
  std::vector<double> weights_,
      slopes_;  ///< For each of `points_`, if the arrangement has weights.
  double margin_ = 0.4, accuracy_ = 4e-3, residual_ = 0;
};

}  // namespace tdesign
