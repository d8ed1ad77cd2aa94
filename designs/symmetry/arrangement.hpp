// How a point set is made up of fixed points and orbits that move.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "tdesign/designs/symmetry/kept.hpp"
#include "tdesign/designs/symmetry/orbit_types.hpp"

namespace tdesign {

struct Arrangement {
  Symmetry symmetry = Symmetry::none;
  std::size_t orbits = 0;  ///< Those that move, each through one representative.
  unsigned axes = 0;       ///< Bit k includes the group's axis orbit k, beside any that are kept.
  Kept kept;
  bool weighted = false;  ///< Each orbit has a weight of its own.
  /// How many of the `orbits` have each type of mirror. They come first, type by type.
  std::array<std::size_t, most_mirror_types> on_mirrors{};

  const Group& group() const { return group_of(symmetry); }
  const OrbitTypes& types() const { return orbit_types(symmetry); }

  /// Whether the group has only rotations about the z axis. The trivial group is one of these.
  bool is_cyclic() const { return group().order() == static_cast<std::size_t>(group().axial.fold); }

  std::size_t mirror_orbits() const { return on_mirrors[0] + on_mirrors[1] + on_mirrors[2]; }
  std::size_t general_orbits() const { return orbits - mirror_orbits(); }

  /// The type of an orbit that moves.
  const OrbitType& type(std::size_t orbit) const;

  /// The free coordinates of the orbits before this one.
  std::size_t coordinates_before(std::size_t orbit) const {
    return 2 * orbit - std::min(orbit, mirror_orbits());
  }

  /// The kept points, then those on axes.
  Points fixed_points() const;

  /// For each of fixed_points(), the place of its orbit among the weights.
  std::vector<std::size_t> fixed_orbits() const;

  /// The number of weights: one for each orbit that moves, and then for each fixed one. It is zero
  /// unless the arrangement is `weighted`.
  std::size_t weight_count() const;

  /// The number N of all points.
  std::size_t size() const;

  /// The unknowns minus the equations for this degree, not counting rotations of the whole set.
  /// Some parts of the equations can use only some of the unknowns, and the part with the fewest to
  /// spare decides. Harmonics that vanish on some mirrors must be met by the orbits off those.
  /// Harmonics of order zero about a main axis must be met by the latitudes and weights, and their
  /// count is scaled to the whole. The result is negative for a set that is too small for its axis.
  std::int64_t spare_unknowns(int degree) const;

  /// Spare unknowns per equation.
  double slack(int degree) const;

  /// No such set has a lower mesh ratio. Around an n-fold axis with no point on it, the nearest
  /// ring of points has at least 1 / sin(pi / n), and with one, half of that.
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
  Points representatives;  ///< One for each orbit that moves.
  /// As Arrangement::weight_count() orders them, with a mean near 1. Empty means ones.
  std::vector<double> weights;
};

}  // namespace tdesign
