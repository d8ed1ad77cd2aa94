#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"

namespace tdesign {

/// A as a function of the paper's 2N - 3 variables, theta_2..theta_N then phi_3..phi_N. Point 1 is
/// the north pole and point 2 lies on the prime meridian.
class SphericalObjective {
 public:
  SphericalObjective(int degree, std::size_t count, EvaluatorKind kind, const Team& team);

  double operator()(std::span<const double> angles, std::span<double> gradient);

  /// Rotates at least two points into that position.
  static std::vector<double> to_angles(std::span<const Vec3> points);
  static Points to_points(std::span<const double> angles);

 private:
  std::unique_ptr<Evaluator> evaluator_;
  Points gradient_;
};

/// Xu and An's experiment: minimises A from `start` until the paper's stopping rule holds. If
/// the options have a second turn, that goes on with the same objective until the goal is met.
Solution solve_as_published(const SolveOptions& options, Solution start, Monitor& monitor);

}  // namespace tdesign
