#pragma once

#include "tdesign/designs/generate/plan/request.hpp"

namespace tdesign {

/// Translates between the user's points and the solver's. Kept points and a start file have an
/// order and an orientation of their own, while the solver has orbits of a group in its usual
/// orientation.
class GivenPoints {
 public:
  GivenPoints() = default;

  /// Fills in the request's `kept` and `given`. Throws InputError if the points lack its symmetry.
  explicit GivenPoints(Request& request);

  /// All the points and weights as the user expects them, with every bit of those that are kept.
  Unknowns::Saved to_user(const Solution& solution) const;

  /// The inverse, up to Unknowns::from_saved().
  Unknowns::Saved from_user(Unknowns::Saved saved) const;

 private:
  void take_kept(Request& request);
  void take_start(Request& request);

  /// The rotation from the group's usual orientation to the user's, and the kept points as the user
  /// gave them. Both are empty without a symmetry.
  std::optional<Isometry> frame_;
  Points kept_;
  /// With a symmetric start, the place among the solver's points of each of the user's.
  std::vector<std::uint32_t> places_;
};

}  // namespace tdesign
