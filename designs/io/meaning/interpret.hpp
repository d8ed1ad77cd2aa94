#pragma once

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// Finds weights or b-values that the file keeps apart from the table, for this many points. It may
/// add to the table's warnings.
using WeightFinder = std::function<std::optional<Table>(Table& points)>;

/// The one path from the numbers of any format to checked unit vectors and their weights. Throws
/// InputError.
PointSet interpret(Table table, const ReadOptions& options, const WeightFinder& find_weights = {});

}  // namespace tdesign
