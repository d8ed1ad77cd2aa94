#pragma once

#include "tdesign/designs/symmetry/arrangement.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign {

/// What one member of a team needs of a set in order to move its share of the representatives.
/// Those of a start come in order of latitude. So under a plain axis, a share is a strip of the
/// sphere, and its member sees only that and a margin. Otherwise every member sees all.
class Strip {
 public:
  /// `team` outlives this object.
  Strip(const Arrangement& whole, std::span<const Vec3> representatives, const Team& team);

  /// The orbits that this member sees, and the place of the first among all.
  const Arrangement& seen() const { return seen_; }
  std::size_t first_seen() const { return windows_[team_.rank()].begin; }

  /// Among those, the ones that it moves.
  Team::Share own() const;

  /// The orbits that it hands to a transform, and the place of the first among those seen.
  const Arrangement& transformed() const { return transformed_; }
  std::size_t first_transformed() const { return is_narrow_ ? own().begin : 0; }

  /// Returns the representatives that it sees.
  Points cut(Points all) const;

  /// Brings the others' representatives among those up to date.
  void exchange(std::span<Vec3> seen) const;

  /// The inverse of cut(), which all members must call.
  Points everyones(Points seen) const;

 private:
  const Team& team_;
  std::size_t orbits_;
  bool is_narrow_;
  Arrangement seen_, transformed_;
  std::vector<Team::Share> windows_;  ///< What each member sees.
};

/// Representatives as a solver's vector, with three entries for each.
inline std::span<double> entries_of(std::span<Vec3> points) {
  return {reinterpret_cast<double*>(points.data()), 3 * points.size()};
}

}  // namespace tdesign
