// The design criterion and its gradient, by three routes behind one interface.
#pragma once

#include <memory>
#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// The MPI ranks among which the program shares its work. Other callers have only one_process().
class Team;
const Team& one_process();

/// Asks for all the accuracy that double precision allows: a relative error near 1e-15 (t + 10).
inline constexpr double full_accuracy = 0;

enum class EvaluatorKind {
  pairwise,  ///< Legendre kernel over pairs: O(N^2 t). Its value carries rounding noise near 1e-15.
  direct,    ///< Weyl sums by recurrence: O(N t^2).
  fast,      ///< Weyl sums by the fast transform: O(t^3 + N).
};

/// How the Weyl sums r_lk of degrees 1 to t are added up. A Weyl sum is the sum of one harmonic
/// over the points.
enum class Weighting {
  uniform,    ///< A = (4 pi / N^2) sum of r_lk^2.
  by_degree,  ///< F = (2 pi / N) sum of r_lk^2 / (l (l + 1)): the same zeros, better conditioned.
};

/// A subgroup of a point set's symmetry that maps each real harmonic to plus or minus itself or
/// cancels it. Only the harmonics that it leaves alone can have non-zero Weyl sums.
struct AxialSymmetry {
  int fold = 1;            ///< Rotations by 2 pi / fold about the z axis.
  bool inversion = false;  ///< x -> -x.
  bool flip = false;       ///< The half turn about the x axis.

  int order() const { return fold * (inversion ? 2 : 1) * (flip ? 2 : 1); }
};

struct Criterion {
  int degree = 1;
  Weighting weighting = Weighting::uniform;
  /// With a symmetry, evaluate() takes one point of each of its orbits, and `multiplicities` has
  /// their sizes. Empty means ones. The pairwise evaluator takes no symmetry.
  AxialSymmetry symmetry;
  std::vector<double> multiplicities;
  /// Weighting::by_degree divides by l (l + 1) + shift.
  double shift = 0;
};

struct Evaluation {
  double value = 0;
  double residual = 0;  ///< sqrt(A). From the pairwise evaluator it is only an estimate.
};

class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// Takes unit vectors, and fills the tangential gradient for the first gradient.size() of them.
  /// `accuracy` is the relative error that may be left, which only the `fast` evaluator makes use
  /// of.
  virtual Evaluation evaluate(std::span<const Vec3> points, std::span<Vec3> gradient,
                              double accuracy) = 0;

  /// The same for the Weyl sums of weights_i Y_lk(x_i), with N still the number of points.
  /// `gradient` is per unit of weight, and `slopes` get the derivative by each weight.
  virtual Evaluation evaluate_weighted(std::span<const Vec3> points,
                                       std::span<const double> weights, std::span<Vec3> gradient,
                                       std::span<double> slopes, double accuracy) = 0;
};

/// Makes an evaluator for one caller at a time. In a team, each member passes the same points,
/// works on its share and gets the whole result.
std::unique_ptr<Evaluator> make_evaluator(EvaluatorKind kind, const Criterion& criterion,
                                          const Team& team = one_process());

}  // namespace tdesign
