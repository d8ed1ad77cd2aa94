// Section 1 of docs/proofs.md: an exactly symmetric set, and the equations that make it a design.
#pragma once

#include <span>

#include "tdesign/designs/generate/solve/unknowns.hpp"
#include "tdesign/designs/proof/ball.hpp"

namespace tdesign {

/// One coordinate of z: an angle along a tangent of an orbit's point, or a change of its weight.
struct Unknown {
  enum Kind : std::uint8_t { along_u, along_v, weight };
  std::uint32_t orbit;
  Kind kind;
};

/// A value of z. The unknowns that it does not name are zero.
struct Offset {
  std::vector<Unknown> unknowns;
  std::vector<Ball> values;  ///< Exact numbers.

  Ball length() const;
};

class ExactSet {
 public:
  /// Weights have a mean near 1.
  struct Member {
    BallVector point;
    Ball weight;
  };

  struct Orbit {
    Member centre;
    BallVector u, v;
    int stabiliser;  ///< The number of elements that fix its point.
    int freedom;     ///< The point may move along so many of u and v.
  };

  /// The orbits of `centre`, whose numbers are taken as exact, and then those on axes.
  ExactSet(int degree, const Arrangement& arrangement, const Configuration& centre, slong bits);

  int degree() const { return degree_; }
  slong bits() const { return bits_; }
  bool weighted() const { return weighted_; }
  const Group& group() const { return group_; }
  std::span<const BallIsometry> elements() const { return elements_; }
  std::span<const BallIsometry> cosets() const { return cosets_; }
  std::span<const Orbit> orbits() const { return orbits_; }

  /// The number N of points, and the number E of equations.
  double points() const;
  std::size_t equations() const;

  /// s, by which an unknown changes a weight; 0 without weights.
  double weight_scale() const { return weighted_ ? 1 + degree_ / 2 : 0; }

  /// a_l, the coefficient of the kernel.
  Ball coefficient(int l, slong bits) const;

  /// M_n, which bounds the n-th derivative of Phi along rotations.
  Ball derivative_bound(int n) const;

  /// One member of each orbit, at z.
  std::vector<Member> at(const Offset& z) const;

  /// Moves each orbit's centre to its member at z.
  void move_centre(const Offset& z);

 private:
  int degree_;
  slong bits_;
  bool weighted_;
  const Group& group_;
  std::vector<BallIsometry> elements_, cosets_;
  std::vector<Orbit> orbits_;
};

}  // namespace tdesign
