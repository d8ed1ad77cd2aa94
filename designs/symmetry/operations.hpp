// The rotations and reflections that take a set of points to itself.
#pragma once

#include <optional>

#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

/// The rotation that takes the z axis to `z`, and the x axis towards `x`.
Isometry frame_along(Vec3 z, Vec3 x);

/// Finds a set's points by their places. It is for one thread.
class PointFinder {
 public:
  PointFinder(std::span<const Vec3> points, double tolerance)
      : tolerance_(tolerance), tree_(points) {}

  std::span<const Vec3> points() const { return tree_.points(); }
  double tolerance() const { return tolerance_; }

  std::optional<std::uint32_t> point_at(Vec3 place);

  /// The points whose neighbours are as far as those of `model` are. Very many show a set that is
  /// too regular, or too rough, to tell anything by.
  Points alike(Vec3 model);

 private:
  double tolerance_;
  PointTree tree_;
  Neighbours near_;
};

/// The rotations and mirrors that a set seems to have. Each is tested on a sample of the points
/// only.
struct Operations {
  struct Turn {
    Vec3 axis;
    int fold;  ///< The angle is 2 pi over this.
  };

  std::vector<Turn> turns;
  Points mirrors;  ///< By their normals.
};

/// Finds them, but gives up on a set with far more than any of our groups has.
Operations find_operations(PointFinder& set);

}  // namespace tdesign
