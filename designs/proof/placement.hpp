// Section 6 of docs/proofs.md: from a zero of f to the points of the file.
#pragma once

#include "tdesign/designs/proof/theorem.hpp"
#include "tdesign/designs/symmetry/finder.hpp"

namespace tdesign {

/// The set at the centre of an Enclosure, in the orientation and the order of the file.
class Placement {
 public:
  /// Throws NotProved unless the exact set has as many distinct points, all with positive weights.
  Placement(const ExactSet& set, const Orbits& orbits, const Enclosure& enclosure);

  std::span<const ExactSet::Member> members() const { return members_; }

  /// Bounds the angle between each exact point and any direction within `displacement` of the
  /// matching one of `points`.
  double radius(std::span<const Vec3> points, double displacement) const;

  /// The same for weights, which are scaled to a mean of 1 first.
  double weight_radius(std::span<const double> weights) const;

 private:
  void require_distinct() const;

  std::vector<ExactSet::Member> members_;
  Ball point_error_, weight_error_;
};

}  // namespace tdesign
