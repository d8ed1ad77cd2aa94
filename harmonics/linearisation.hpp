#pragma once

#include "tdesign/harmonics/fast/pipeline.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// The equations f = 0 of a design or rule, and their Jacobian J by the points' places and weights.
/// f holds the Weyl sums times sqrt(4 pi / (N (l (l + 1) + shift))), so that F = |f|^2 / 2 and J J'
/// is near the identity. With a shift, its first entry is that of degree 0, less what N points
/// give.
///
/// Each member of the team has points of its own, best in a band of latitudes, and size() entries
/// of f. With a symmetry the points are one for each of its orbits, as in Criterion.
class Linearisation {
 public:
  /// `total` is N. `kind` is direct or fast, and finds f; J always takes the fast transform.
  Linearisation(int degree, AxialSymmetry symmetry, std::size_t total, const Team& team,
                double shift = 0, EvaluatorKind kind = EvaluatorKind::fast);

  std::size_t size() const { return offsets_.back(); }

  /// Finds f in double precision, and only then rounds it. `accuracy` is that of
  /// Transform::set_points. A factor is a point's multiplicity times its weight; none mean ones.
  Evaluation evaluate(std::span<const Vec3> points, std::span<const double> factors,
                      double accuracy, std::span<float> f);

  /// Makes J that of these points, which stay alive and unchanged. J is applied in single
  /// precision, to about four digits, and to vectors with a norm near 1. Within 0.3 / t of a pole
  /// it holds back eastward moves, whose slopes are not accurate there.
  void linearise(std::span<const Vec3> points);

  /// Finds f at those points, as roughly as J is applied. That is good enough far from a design.
  void estimate(std::span<const double> factors, std::span<float> f);

  /// The change in f from tangential moves of the first moves.size() points, each times its factor,
  /// and from these changes in the factors, if there are any.
  void multiply(std::span<const Vec3> moves, std::span<const double> changes, std::span<float> out);

  /// The transpose of that.
  void multiply_transposed(std::span<const float> u, std::span<Vec3> moves,
                           std::span<double> changes);

  /// The transpose, then each point's gain times the symmetry's order, and then multiply(), at the
  /// cost of little more than one of them. No gains mean 1 for the moves and 0 for the changes.
  void multiply_both(std::span<const float> u, std::span<const Gain> gains, std::span<float> out);

  const StageTimes& stage_times() const { return times_; }

 private:
  template <class Visit>
  void for_each_entry(int m, const Visit& visit) const;
  void sum_directly(std::span<const Vec3> points, std::span<const double> factors,
                    const Pipeline<double>::Sink& sink);
  Pipeline<float>::Source read_from(std::span<const float> u) const;
  Pipeline<float>::Sink write_to(std::span<float> out, float factor) const;

  int degree_;
  AxialSymmetry symmetry_;
  double total_;
  const Team& team_;
  StageTimes times_;
  std::unique_ptr<Transform> direct_;
  Pipeline<double> exact_;
  Pipeline<float> linear_;
  std::vector<std::size_t> offsets_;  ///< Where each order's entries begin in f.
  /// The factors from a Weyl sum to an entry of f, twice for each degree.
  std::vector<float> scales_;
  std::span<const Vec3> points_;
};

}  // namespace tdesign
