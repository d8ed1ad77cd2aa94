// The kinds of orbit that a group has. This is all that the solver and the prover know of mirrors.
#pragma once

#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

struct OrbitType {
  int freedom = 2;     ///< The coordinates of its point: 0 on an axis, 1 on a mirror.
  int stabiliser = 1;  ///< The number of elements that fix its point.
  /// The first of the group's elements that give each of its points.
  std::vector<std::uint32_t> elements;

  Vec3 origin;  ///< On an axis, its point. On a mirror, where the arc begins.
  /// The rest is for a mirror. An arc from the origin, turning about the normal, holds one point of
  /// each orbit.
  Vec3 normal;
  double arc = 0;
  /// The reflection's number among the group's elements. Its matrix follows.
  std::uint32_t reflection = 0;
  Isometry mirror;
  int planes = 0;  ///< The mirrors that the group takes this one to.

  std::size_t size() const { return elements.size(); }
  double share() const { return 1.0 / stabiliser; }

  /// The part of a vector that a moving point of this type can have. It is exact on the mirrors of
  /// a cube.
  Vec3 confined(Vec3 v) const { return freedom == 1 ? 0.5 * (v + mirror(v)) : v; }

  /// The tangents at a point of this type. It can move along the first `freedom` of them.
  TangentFrame frame(Vec3 p) const {
    return freedom == 1 ? TangentFrame{cross(normal, p), normal} : tangent_frame(p);
  }

  /// The point on a mirror that lies at this share of the arc.
  Vec3 along_arc(double share) const;
};

inline constexpr std::size_t most_mirror_types = 3;

struct OrbitTypes {
  std::vector<OrbitType> on_axes;  ///< In the order of Group::axis_orbits.
  std::vector<OrbitType> on_mirrors;
  OrbitType general;
  /// For each of `on_axes`, bit k is set if it lies on a mirror of type k.
  std::vector<unsigned> mirrors_through;
};

const OrbitTypes& orbit_types(Symmetry symmetry);

}  // namespace tdesign
