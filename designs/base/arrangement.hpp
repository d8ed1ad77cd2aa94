// How a point set is made up of fixed points and free orbits.
#pragma once

#include <span>

#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

struct Arrangement {
  Symmetry symmetry = Symmetry::none;
  std::size_t orbits = 0;  ///< Free orbits, each moved through one representative.
  unsigned axes = 0;       ///< Bit k includes the group's axis orbit k.
  Points kept;             ///< The user's fixed points; only without a symmetry.
  bool weighted = false;   ///< Each orbit and each kept point has a weight of its own.

  const Group& group() const { return group_of(symmetry); }

  /// The kept points, then those on axes.
  Points fixed_points() const;

  /// The sizes of the runs of fixed_points() that share a weight.
  std::vector<std::size_t> fixed_orbit_sizes() const;

  /// For the free orbits, then the fixed ones; none unless `weighted`.
  std::size_t weight_count() const;

  /// N.
  std::size_t size() const;

  /// Unknowns, less the rotations that change nothing, less the equations for this degree.
  std::int64_t spare_unknowns(int degree) const;

  /// Spare unknowns per equation.
  double slack(int degree) const;

  /// No such set has a lower mesh ratio. Around an n-fold axis with no point on it, the nearest
  /// ring of points has at least 1 / sin(pi / n).
  double least_mesh_ratio() const;

  /// All N points: the fixed ones, then orbit after orbit, each led by its representative.
  Points expand(std::span<const Vec3> representatives) const;

  /// The inverse of expand().
  Points representatives(std::span<const Vec3> points) const;

  /// The same two for the weights.
  std::vector<double> expand_weights(std::span<const double> of_orbits) const;
  std::vector<double> orbit_weights(std::span<const double> of_points) const;
};

/// What can vary within an arrangement.
struct Configuration {
  Points representatives;  ///< One for each free orbit.
  /// As Arrangement::weight_count() orders them, with a mean near 1. Empty means ones.
  std::vector<double> weights;
};

/// The choices of axis orbits that are not mirror images of each other.
std::vector<unsigned> axis_choices(Symmetry symmetry);

/// All arrangements of exactly `points` points, those with most free orbits first.
std::vector<Arrangement> arrangements_of(Symmetry symmetry, std::size_t points,
                                         bool weighted = false);

/// The first count from `points` up whose axes allow this mesh ratio, which is at least 1.
std::size_t count_for_spread(Symmetry symmetry, std::size_t points, double mesh_ratio);

/// The nearest count from `points` in `direction` (1 or -1) that the group can give; 0 if none.
std::size_t nearest_count(Symmetry symmetry, std::size_t points, int direction);

}  // namespace tdesign
