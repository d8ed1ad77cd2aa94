// The arrangements that give a number of points.
#pragma once

#include "tdesign/designs/base/arrangement.hpp"

namespace tdesign {

/// The choices of axis orbits that are not mirror images of each other.
std::vector<unsigned> axis_choices(Symmetry symmetry);

/// All arrangements of exactly `points` points, those with most free orbits first.
std::vector<Arrangement> arrangements_of(Symmetry symmetry, std::size_t points,
                                         bool weighted = false);

/// The first count from `points` up whose axes allow this mesh ratio, which is at least 1.
std::size_t count_for_spread(Symmetry symmetry, std::size_t points, double mesh_ratio);

/// The nearest count from `points` in `direction` (1 or -1) that the group can give; 0 if none.
std::size_t nearest_count(Symmetry symmetry, std::size_t points, int direction);

}  // namespace tdesign
