#pragma once

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// Whether a column adds up to 1, 4 pi or N, as quadrature weights do.
bool has_weight_sum(const Table& table, std::size_t column);

/// Whether values that no name speaks for could be weights: they differ, and are no index, mask or
/// labels from 0.
bool could_be_weights(std::span<const double> values);

/// Keeps a table of one column as the set's weights if they are unequal, and warns of what is odd
/// about them. With `axes`, the antipodes get them too.
void take_weights(const Table& table, const std::string& name, bool axes, PointSet& set);

}  // namespace tdesign
