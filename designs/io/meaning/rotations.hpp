// Rows that are rotations, and no points on the sphere.
#pragma once

#include "tdesign/designs/io/table/table.hpp"

namespace tdesign {

/// What an oriented table seems to hold instead of points, if it does. The `weights` of another
/// array count as a last column. With `any_radii`, what could be x y z is taken to be so.
std::optional<std::string> other_meaning(const Table& table, const std::optional<Table>& weights,
                                         bool any_radii);

}  // namespace tdesign
