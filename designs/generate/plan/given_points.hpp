#pragma once

#include "tdesign/designs/generate/plan/request.hpp"

namespace tdesign {

/// The way between the user's kept points and start file, which have an order and an orientation of
/// their own, and the solver's orbits.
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

  /// From the group's usual orientation to the user's, and the kept points in that. Without a
  /// symmetry, there is neither.
  std::optional<Isometry> frame_;
  Points kept_;
  /// With a symmetric start, the place among the solver's points of each of the user's.
  std::vector<std::uint32_t> places_;
};

}  // namespace tdesign
