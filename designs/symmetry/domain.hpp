// One fundamental domain of a group, and the points of a set that lie in it or near it. Work on
// neighbours needs no others.
#pragma once

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// The places that are nearer to one centre than to any of its images. The centre is right beside
/// the north pole, so under an n-fold axis they lie in the wedge of 2 pi / n about `azimuth`.
class Domain {
 public:
  static constexpr double azimuth = 0.0123;

  explicit Domain(Symmetry symmetry);

  /// The sine of the angle to the nearest wall. Outside it is negative, and no less than minus the
  /// distance to the domain.
  double depth(Vec3 p) const {
    double least = HUGE_VAL;
    for (const Vec3 wall : walls_) least = std::min(least, dot(wall, p));
    return least;
  }

 private:
  Points walls_;  ///< Their inward normals.
};

/// A set's points in and around the domain.
class Surroundings {
 public:
  /// Where an orbit's representative lies outside the domain, this image of it lies inside.
  struct Seat {
    std::uint32_t orbit, place;
    const Isometry* element;
  };

  /// `arrangement` outlives this object.
  Surroundings(const Arrangement& arrangement, Points representatives);

  /// The caller may move these, and must then call gather() again.
  std::span<Vec3> representatives() { return std::span(places_).first(arrangement_.orbits); }

  /// Finds the other points within the chord `margin` of the domain, and a few more.
  void gather(double margin);

  /// The representatives, and then those points.
  std::span<const Vec3> places() const { return places_; }
  std::span<const Seat> seats() const { return seats_; }
  const Domain& domain() const { return domain_; }

  /// Hands over the representatives. No other call may follow.
  Points release() {
    places_.resize(arrangement_.orbits);
    return std::move(places_);
  }

 private:
  void add_images(std::uint32_t orbit, double margin);

  const Arrangement& arrangement_;
  Domain domain_;
  Points fixed_, places_;
  std::vector<Seat> seats_;
};

}  // namespace tdesign
