#pragma once

#include "tdesign/harmonics/fast/pipeline.hpp"

namespace tdesign {

/// The equations f = 0 of a design, and their Jacobian J, through the fast transform. f holds the
/// Weyl sums times sqrt(4 pi / (N l (l + 1))), so that F = |f|^2 / 2 and J J' is near the identity.
///
/// Each member of the team has points of its own, best in a band of latitudes, and size() entries
/// of f. With a symmetry the points are one for each of its orbits, as in Criterion.
class Linearisation {
 public:
  /// `total` is N.
  Linearisation(int degree, AxialSymmetry symmetry, std::size_t total, const Team& team);

  std::size_t size() const { return offsets_.back(); }

  /// Finds f in double precision, and only then rounds it. `accuracy` is that of
  /// Transform::set_points. Empty multiplicities mean ones.
  Evaluation evaluate(std::span<const Vec3> points, std::span<const double> multiplicities,
                      double accuracy, std::span<float> f);

  /// Makes J that of these points, whose orbits are all full. They stay alive and unchanged. J is
  /// applied in single precision, to about four digits, and to vectors with a norm near 1.
  void linearise(std::span<const Vec3> points);

  /// out = J J' y.
  void apply(std::span<const float> y, std::span<float> out);

  /// The tangential moves of the points that change f by J J' y.
  void moves(std::span<const float> y, std::span<Vec3> steps);

  const StageTimes& stage_times() const { return times_; }

 private:
  Pipeline<float>::Source weighed(std::span<const float> y) const;

  int degree_;
  AxialSymmetry symmetry_;
  double total_;
  const Team& team_;
  StageTimes times_;
  Pipeline<double> exact_;
  Pipeline<float> linear_;
  std::vector<std::size_t> offsets_;  ///< Of each order's entries, which are pairs as in Pipeline.
  std::vector<float> factors_;        ///< From a Weyl sum to f, twice for each degree.
  std::span<const Vec3> points_;
};

}  // namespace tdesign
