// The least-squares problem that every solver of the automatic method takes, in two forms.
#pragma once

#include "tdesign/designs/generate/solve/clearance.hpp"
#include "tdesign/designs/generate/solve/orbit_images.hpp"
#include "tdesign/harmonics/linearisation.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/minimise/least_squares_problem.hpp"

namespace tdesign {

/// The problem is to minimise |f(x)|^2 / 2 = F / |G|. The vector f holds the Weyl sums, scaled so
/// that the non-zero eigenvalues of J'J cluster near 1. With weights it also has a term of degree
/// 0, which holds their sum at N. Weights, a symmetry and kept points are all choices of the
/// Unknowns.
///
/// This class has what both forms need. It maps x to the images of the orbits, which a transform
/// takes, and maps gradients at those images back to x.
class WeylProblem {
 public:
  WeylProblem(int degree, const Unknowns& unknowns, EvaluatorKind kind, const Team& team);
  WeylProblem(const WeylProblem&) = delete;
  WeylProblem& operator=(const WeylProblem&) = delete;

  EvaluatorKind kind() const { return kind_; }

 protected:
  /// Computes the images and their weights. `unit` promises that the triples of x have length 1.
  void place(std::span<const double> x, bool unit);
  double weight(std::size_t image) const { return weights_.empty() ? 1 : weights_[image]; }
  /// Whether the first `count` images are the representatives, each as it is.
  bool are_representatives(std::size_t count) const {
    return !zoned_ && !images_.is_turned() && count == unknowns_.arrangement().orbits;
  }
  /// Returns room for the gradients at the first `count` images. That is `v` itself if they need
  /// no turning.
  std::span<Vec3> room_for_gradients(std::size_t count, std::span<double> v);
  /// Fills `v` from an expansion's `gradients` and `values_` at the images, all times `factor`. The
  /// gradients may be those of the first of several `cosets` alone.
  void pull_back(std::span<const double> x, std::span<const Vec3> gradients, std::size_t cosets,
                 double factor, std::span<double> v) const;

  int degree_;
  Unknowns unknowns_;
  EvaluatorKind kind_;
  const Team& team_;
  OrbitImages images_;
  double order_, total_;  ///< |G| and N.
  std::size_t cosets_;
  std::span<const Vec3> points_;
  Points gradients_;
  std::vector<double> weights_, values_;  ///< One for each image, if the arrangement has weights.
  bool zoned_ = false;  ///< Whether each rank has its own images of the same orbits.
};

/// The form for solvers that follow gradients.
class WeylObjective final : public WeylProblem {
 public:
  WeylObjective(int degree, const Unknowns& unknowns, EvaluatorKind kind, const Team& team,
                Clearance clearance = {})
      : WeylProblem(degree, unknowns, kind, team), clearance_(std::move(clearance)) {}

  /// Returns |f|^2 / 2 and fills J'f, in double precision and with the clearance's penalty.
  double operator()(std::span<const double> x, std::span<double> gradient);

  /// The residual at the point of the latest call.
  double residual() const { return residual_; }

  /// Asks the transform for an accuracy of this fraction of the least residual so far. That bounds
  /// the worst error in the gradient; the error in the residual is a hundred times smaller.
  void track_residual(double margin) { margin_ = margin; }

  /// Uses one accuracy throughout.
  void fix_accuracy(double accuracy) {
    accuracy_ = accuracy;
    approximates_ = false;
  }

 private:
  Evaluation evaluate(std::span<Vec3> gradients);

  Clearance clearance_;
  std::unique_ptr<Evaluator> evaluator_;
  bool approximates_ = kind_ == EvaluatorKind::fast;
  double margin_ = 0.4, accuracy_ = 4e-3, residual_ = 0;
};

/// The form for Gauss-Newton, which needs f itself and products with J. Those need an x as step()
/// or Unknowns::to_vector() leaves it, and a `u` that has the symmetry, as f and J v do.
class WeylResiduals final : public WeylProblem, public LeastSquaresProblem {
 public:
  using WeylProblem::WeylProblem;

  /// Computes J'f in single precision, for an x with unit triples and no weights. The errors are
  /// those of a residual near 1e-6 t, and it costs about as much as multiply_both().
  void estimate_gradient(std::span<const double> x, std::span<double> gradient);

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
  /// Like place(), but each rank keeps only the images of its own zone.
  void place_own(std::span<const double> x);

  std::unique_ptr<Linearisation> linear_;
  std::span<const double> x_;
  std::vector<double> factors_;  ///< Each image's multiplicity times its weight. None mean ones.
  std::vector<float> estimate_;  ///< The rough f of estimate_gradient().
  std::vector<Gain> gains_;
};

}  // namespace tdesign
