// The checks may use a symmetry only after confirming it on the points as they were given.
#pragma once

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// A set as whole orbits round the z axis.
struct AxialOrbits {
  Arrangement arrangement;  ///< Its group is cyclic, and its kept points are the set's poles.
  Points representatives;

  int fold() const { return arrangement.group().axial.fold; }
};

/// Confirms that the points are laid out as generate() writes them under a cyclic group: any poles,
/// and then each orbit by rising azimuth, with one weight. Every point is compared with the image
/// of its orbit's first, and may differ from it in the last bit alone. There is no result for a set
/// that is too small to gain from this.
std::optional<AxialOrbits> orbits_round_axis(std::span<const Vec3> points,
                                             std::span<const double> weights = {});

/// Each point as an orbit of its own, with a fold of 1.
AxialOrbits without_axis(std::span<const Vec3> points);

/// Finds the axis of the highest fold, for points in any order and orientation, and confirms it on
/// every point to within 1e-12. The result is turned so that this is the z axis. A set with no axis
/// gets without_axis().
AxialOrbits orbits_round_any_axis(std::span<const Vec3> points);

}  // namespace tdesign
