#pragma once

#include <Eigen/Core>
#include <vector>

#include "tdesign/lib/minimise/least_squares_problem.hpp"

namespace tdesign {

/// The latest steps of a Gauss-Newton descent, as further directions for the next.
///
/// Along a narrow valley, each linear solve would spend most of its iterations on finding again the
/// soft directions of the one before. With the steps as the columns of D, combined so that C = J D
/// has orthonormal columns, it solves (J J' + C C') y = -f instead, for the step J' y + D C' y.
/// That lifts those directions to an eigenvalue near 1, and the linear model is as true as before.
class RecentSteps {
 public:
  /// `problem` outlives this object.
  explicit RecentSteps(LeastSquaresProblem& problem) : problem_(problem) {}

  /// Adds a step in the place of the oldest, if there are enough.
  void add(std::span<const double> from, std::span<const double> to);

  /// Finds C, once the problem is linearised. Returns how many products with J that took.
  std::size_t prepare();

  /// out += C C' u.
  void add_product(std::span<const float> u, std::span<float> out) const;

  /// v += D C' y.
  void add_move(std::span<const float> y, std::span<double> v) const;

  /// The squared length of the whole step, less y'(J J' + C C') y.
  double extra_square(std::span<const float> y) const;

 private:
  /// C' u.
  Eigen::VectorXd components(std::span<const float> u) const;

  LeastSquaresProblem& problem_;
  std::vector<std::vector<double>> steps_;  ///< They have unit length, and the latest comes first.
  Eigen::MatrixXd products_;                ///< The inner product of each step with each.
  Eigen::MatrixXd mixtures_;                ///< D is the steps times this.
  Eigen::MatrixXf images_;                  ///< The matrix C.
};

}  // namespace tdesign
