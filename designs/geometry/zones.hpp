#pragma once

#include <algorithm>
#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// Cuts the sphere, from north to south, into zones of latitude that hold about equal shares of
/// some points.
class Zones {
 public:
  Zones(std::span<const Vec3> points, int count);

  int count() const { return static_cast<int>(cuts_.size()) + 1; }

  int of(Vec3 p) const {
    return static_cast<int>(std::ranges::lower_bound(cuts_, p.z, std::greater{}) - cuts_.begin());
  }

  /// The range of z in one zone, widened on both sides by an angle.
  struct Range {
    double low, high;
    bool holds(Vec3 p) const { return low <= p.z && p.z <= high; }
  };
  Range around(int zone, double angle) const;

 private:
  std::vector<double> cuts_;  ///< Falling values of z.
};

}  // namespace tdesign
