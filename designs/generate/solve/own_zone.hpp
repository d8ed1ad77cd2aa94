#pragma once

#include "tdesign/designs/generate/solve/unknowns.hpp"

namespace tdesign {

/// Whether several members can each work on one zone of latitude of this set alone. Only a plain
/// axis keeps every image of a point in its zone.
bool splits_into_zones(const Arrangement& arrangement, const Team& team);

/// This member's part of `Arrangement::axes` in such a set. The zones run from north to south.
unsigned own_poles(const Arrangement& arrangement, const Team& team);

/// One member's share of such a set: the points in its zone, with their weights. So the memory of a
/// Gauss-Newton descent falls with the number of ranks.
class OwnZone {
 public:
  /// Leaves this member's entries in `x`. `whole` and `team` outlive this object.
  OwnZone(const Unknowns& whole, std::vector<double>& x, const Team& team);

  /// The unknowns that those entries stand for. They refer to this object.
  Unknowns unknowns() const { return {whole_, own_}; }

  /// Gathers the whole vector from all ranks, which must all call it.
  std::vector<double> everyones(std::span<const double> x) const;

 private:
  const Unknowns& whole_;
  const Team& team_;
  Arrangement own_;
  std::vector<std::uint32_t> entries_;  ///< The place of each of those entries in the whole vector.
};

}  // namespace tdesign
