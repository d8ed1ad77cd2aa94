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
  int fold = 0;                       ///< Its n, unless it has any.
  std::vector<Generator> generators;  ///< Beside the turn by 2 pi / n about z.
  Points axes;                        ///< A point of each orbit on axes, unless it has any n.
};

struct GroupRow {
  const GroupFamily& family;
  int n;
};

/// Above the number of every Symmetry.
inline constexpr std::size_t symmetry_slots = 16 + 7 * max_fold;

/// Throws std::out_of_range for a number that is no group's.
GroupRow row_of(Symmetry symmetry);

}  // namespace tdesign
