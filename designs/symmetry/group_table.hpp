// The one table of the point groups. A group is a family of it, and an order n.
#pragma once

#include <string_view>
#include <vector>

#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

enum class Generator {
  inversion,
  flip,            ///< The half turn about the x axis.
  level_mirror,    ///< z -> -z.
  upright_mirror,  ///< y -> -y.
  turned_mirror,   ///< z -> -z, and a turn by pi / n.
  swap,            ///< x <-> y.
  cycle,           ///< x -> y -> z.
  five_fold,
};

struct GroupFamily {
  /// Schoenflies's name. A family with any n has `step` times n between the two.
  std::string_view prefix, suffix;
  int step = 0;
  int fold = 0;                       ///< Its n, or 0 for a family that exists for every n.
  std::vector<Generator> generators;  ///< Beside the turn by 2 pi / n about z.
  /// A point of each orbit on axes. It is empty for a family that exists for every n.
  Points axes;
};

struct GroupRow {
  const GroupFamily& family;
  int n;
};

/// The size of an array that has a place for every Symmetry.
inline constexpr std::size_t symmetry_slots = 16 + 7 * max_fold;

/// Throws std::out_of_range for a number that is no group's.
GroupRow row_of(Symmetry symmetry);

}  // namespace tdesign
