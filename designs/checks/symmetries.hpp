// Recognising our groups in a set of points. A proof trusts nothing here: it measures how far the
// points are from what is found.
#pragma once

#include <optional>

#include "tdesign/designs/base/arrangement.hpp"

namespace tdesign {

/// A set as orbits of a group.
struct Orbits {
  /// Point j is near frame(g(x)), for the element g and the orbit's point x.
  struct Place {
    std::uint32_t orbit, element;
  };

  Isometry frame;  ///< From the group's usual orientation to that of the set.
  Arrangement arrangement;
  Configuration configuration;  ///< Means over each orbit.
  std::vector<Place> places;
};

/// For each group that maps the distinct points to within the angle `tolerance` of each other, the
/// largest first. `weights` are empty, or have a mean of 1.
std::vector<Orbits> find_symmetries(std::span<const Vec3> points, std::span<const double> weights,
                                    double tolerance);

/// The same for one group. It gives up early on a set with far more rotations than a polyhedron.
std::optional<Orbits> find_symmetry(Symmetry symmetry, std::span<const Vec3> points,
                                    std::span<const double> weights, double tolerance);

}  // namespace tdesign
