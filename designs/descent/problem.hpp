// The one least-squares problem, which every solver of the automatic method takes.
#pragma once

#include "tdesign/designs/descent/clearance.hpp"
#include "tdesign/designs/descent/orbit_images.hpp"
#include "tdesign/harmonics/linearisation.hpp"
#include "tdesign/lib/least_squares_problem.hpp"

namespace tdesign {

/// f holds the Weyl sums, scaled so that |f|^2 / 2 = F / |G| and the non-zero eigenvalues of J'J
/// cluster near 1. With weights it also has a term of degree 0, which holds their sum at N.
/// Weights, a symmetry and kept points are all choices of the Unknowns.
///
/// The products with J need a vector as step() or Unknowns::to_vector() leaves it, and a `u` that
/// has the symmetry, as f and J v do. An object serves either those or operator().
class Problem final : public LeastSquaresProblem {
 public:
  Problem(int degree, const Unknowns& unknowns, EvaluatorKind kind, const Team& team,
          Clearance clearance = {});
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  /// |f|^2 / 2 and J'f in one pass, in double precision and with the clearance's penalty.
  double operator()(std::span<const double> x, std::span<double> gradient);

  /// Of the latest such call.
  double residual() const { return residual_; }
  EvaluatorKind kind() const { return kind_; }

  /// Asks the transform for this fraction of the least residual seen. That is its bound on the
  /// worst gradient; the error in the residual is a hundred times smaller.
  void track_residual(double margin) { margin_ = margin; }

  /// J'f in single precision, for a vector with unit triples and no weights. The errors are those
  /// of a residual near 1e-6 t, and it costs about as much as multiply_both().
  void estimate_gradient(std::span<const double> x, std::span<double> gradient);

  /// Uses one accuracy throughout.
  void fix_accuracy(double accuracy) {
    accuracy_ = accuracy;
    approximates_ = false;
  }

  std::size_t equations() override;
  Misfit residuals(std::span<const double> x, double expected, std::span<float> f) override;
  void linearise(std::span<const double> x) override;
  void multiply(std::span<const double> v, std::span<float> out) override;
  void multiply_transposed(std::span<const float> u, std::span<double> v) override;
  void multiply_both(std::span<const float> u, std::span<float> out) override {
    linear_->multiply_both(u, gains_, out);
  }
  void step(std::span<const double> x, double length, std::span<double> v) const override {
    unknowns_.step(x, length, v);
  }
  double curvature() const override { return 0.5 * degree_ / std::sqrt(total_ / order_); }
  double dot(std::span<const double> v, std::span<const double> w) const override;
  void sum(std::span<double> values) const override { team_.sum(values); }

 private:
  /// Places the images, and gives each its weight.
  void place(std::span<const double> x, bool unit);
  double weight(std::size_t image) const { return weights_.empty() ? 1 : weights_[image]; }
  Evaluation evaluate(std::span<Vec3> gradients);

  /// The same for the products with J, where each member of the team has images of its own.
  void place_own(std::span<const double> x);

  /// Whether the first `count` images are the representatives, each as it is.
  bool are_representatives(std::size_t count) const {
    return !zoned_ && !images_.is_turned() && count == unknowns_.arrangement().orbits;
  }

  /// Where the gradients at the first `count` images go on their way into `v`.
  std::span<Vec3> room_for_gradients(std::size_t count, std::span<double> v);

  /// Fills `v` from an expansion's `gradients` and `values_` at the images, all times `factor`. The
  /// gradients may be those of the first of several `cosets` alone.
  void pull_back(std::span<const double> x, std::span<const Vec3> gradients, std::size_t cosets,
                 double factor, std::span<double> v) const;

  int degree_;
  Unknowns unknowns_;
  EvaluatorKind kind_;
  const Team& team_;
  Clearance clearance_;
  OrbitImages images_;
  double order_, total_;  ///< |G| and N.
  std::size_t cosets_;
  std::span<const Vec3> points_;
  Points gradients_;
  std::vector<double> weights_, values_;  ///< Of each image, if the arrangement has weights.

  std::unique_ptr<Evaluator> evaluator_;
  bool approximates_;
  double margin_ = 0.4, accuracy_ = 4e-3, residual_ = 0;

  std::unique_ptr<Linearisation> linear_;
  bool zoned_ = false;  ///< Each member of the team has its own images of the same orbits.
  std::span<const double> x_;
  std::vector<double> factors_;  ///< Each image's multiplicity times its weight. None mean ones.
  std::vector<float> estimate_;  ///< Of f.
  std::vector<Gain> gains_;
};

}  // namespace tdesign
