#pragma once

#include <array>
#include <cstdint>

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// How far a set is from having a separation s and a covering radius M s / 2:
///
///     P = 1/2 sum of (s - distance)+^2 + 2 sum of (circumradius - M s / 2)+^2,
///
/// over pairs and Delaunay triangles, one of each orbit, with lengths measured as chords. The terms
/// are listed once, which makes P smooth and a call O(N). The list serves until the points have
/// moved by a tenth of their spacing or so.
class SpreadPenalty {
 public:
  /// Leaves out the terms that are far from counting for an M from `mesh_ratio` up and an s near
  /// `separation`.
  SpreadPenalty(const Arrangement& arrangement, std::span<const Vec3> representatives,
                double mesh_ratio, double separation);

  struct Value {
    double value = 0, slope = 0;  ///< P, and its derivative by s.
  };

  /// Fills the tangential gradient of each representative.
  Value operator()(std::span<const Vec3> representatives, double mesh_ratio, double separation,
                   std::span<Vec3> gradient);

  /// The mesh ratio at the time when the terms were listed. Distances between fixed points do not
  /// count.
  double listed_ratio() const { return 2 * covering_ / closest_; }

 private:
  /// A place that is no representative. Fixed points have no `element`.
  struct Image {
    std::uint32_t orbit;
    const Isometry* element;
  };

  double covering_ = 0, closest_;
  Points places_, forces_;  ///< The representatives, and then the images.
  std::vector<Image> images_;
  std::vector<std::array<std::uint32_t, 2>> pairs_;
  std::vector<std::array<std::uint32_t, 3>> triangles_;
};

}  // namespace tdesign
