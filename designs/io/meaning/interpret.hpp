#pragma once

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// Finds the weights, b-values and labels that the file keeps apart from this table, each in a
/// column under its name. It may add to the table's warnings.
using CompanionFinder = std::function<std::vector<Table>(Table& points)>;

/// For a caller that has followed `dataset`. interpret() warns of any that is left.
inline ReadOptions without_dataset(ReadOptions options) {
  options.dataset.clear();
  return options;
}

/// The one path from the numbers of any format to checked unit vectors and their weights. Throws
/// InputError.
PointSet interpret(Table table, const ReadOptions& options,
                   const CompanionFinder& find_companions = {});

}  // namespace tdesign
