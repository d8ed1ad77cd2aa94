// Recognising our groups in a set of points. A proof trusts nothing here: it measures how far the
// points are from what is found.
#pragma once

#include <optional>

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// A set as orbits of a group.
struct Orbits {
  /// Point j is near frame(g(x)), for the element g and the orbit's point x.
  struct Place {
    std::uint32_t orbit, element;
  };

  Isometry frame;  ///< From the group's usual orientation to that of the set.
  Arrangement arrangement;
  Configuration configuration;  ///< Means over each orbit.
  std::vector<Place> places;
};

enum class Orientation { any, usual };

/// Finds the groups that map the distinct points to within the angle `tolerance` of each other.
class SymmetryFinder {
 public:
  /// `weights` are empty, or have a mean of 1. Both lists outlive this object.
  SymmetryFinder(std::span<const Vec3> points, std::span<const double> weights, double tolerance);
  ~SymmetryFinder();

  std::optional<Orbits> find(Symmetry symmetry, Orientation orientation = Orientation::any);

  /// Splits the points under their largest group. That fails only if some points coincide.
  std::optional<Orbits> find_largest(Orientation orientation = Orientation::any);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tdesign
