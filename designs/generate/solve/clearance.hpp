#pragma once

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// A penalty that keeps points from merging with their mirror images. The equations depend only on
/// the square of a point's distance from a mirror, so nothing else pushes it away. The penalty is
/// half the square of what a point lacks of a least distance, which is zero in a well-spread set.
class Clearance {
 public:
  /// This one adds no penalty.
  Clearance() = default;
  Clearance(const Arrangement& arrangement, int degree);

  /// Calls visit(lack, away) for each mirror that is too near to a point, except the one that it
  /// lies on.
  template <class Visit>
  void for_each_lack(Vec3 point, const OrbitType& type, const Visit& visit) const {
    for (const Vec3 normal : normals_) {
      const double height = dot(point, normal);
      if (std::abs(height) >= least_ || std::abs(dot(normal, type.normal)) > 1 - 1e-9) continue;
      visit(least_ - std::abs(height), std::copysign(1.0, height) * tangential(normal, point));
    }
  }

  bool acts() const { return !normals_.empty(); }

 private:
  Points normals_;
  double least_ = 0;
};

}  // namespace tdesign
