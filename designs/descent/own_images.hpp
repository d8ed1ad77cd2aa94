#pragma once

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign {

/// The points that one member of a team gives to its transform, for a zone of latitude.
///
/// Without a symmetry, the member holds just these points. With one, it holds every representative,
/// and these are images of them. Each is taken to the north where the group allows, which halves
/// the grid.
class OwnImages {
 public:
  /// Leaves in `representatives` those that this member holds. The other two outlive this object.
  OwnImages(const Arrangement& arrangement, Points& representatives, const Team& team);

  /// Those that move come first.
  std::size_t moving() const { return moving_; }
  std::span<const double> multiplicities() const { return multiplicities_; }

  /// The two lists are one without a symmetry, where the fixed points just follow the
  /// representatives.
  bool are_representatives() const { return maps_.empty(); }
  void fill(std::span<const Vec3> representatives, Points& points) const;

  /// From the moves of this member's images to those of its representatives. All members call it.
  void gather(std::span<const Vec3> of_images, std::span<Vec3> moves) const;

  /// The representatives of all members, who all call it.
  Points everyones(std::span<const Vec3> representatives) const;

  /// This member's fixed points.
  const Points& fixed() const { return fixed_; }

 private:
  struct Image {
    std::uint32_t orbit, map;
  };
  void take_zone_of_points(Points& points);
  void take_zone_of_images(const Points& representatives);

  const Arrangement& arrangement_;
  const Team& team_;
  std::size_t moving_ = 0;
  std::vector<std::uint32_t>
      orbits_;  ///< Of the points of one member among several, without a symmetry.
  std::vector<Isometry> maps_;
  std::vector<Image> images_;
  Points fixed_;
  std::vector<double> multiplicities_;
};

}  // namespace tdesign
