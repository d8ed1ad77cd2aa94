#pragma once

#include "tdesign/designs/io/table/table.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

/// Finds the weights, b-values and labels that the file keeps apart from this table, each in a
/// column under its name. A column with a warning of its own may or may not hold weights.
using CompanionFinder = std::function<std::vector<Table>(Table& points)>;

/// The option `dataset`, split into the names that it begins with and the column numbers after
/// them.
struct Selection {
  explicit Selection(const std::string& dataset);

  std::vector<std::string> names;
  std::vector<std::size_t> columns;  ///< There are none, or at least two.
};

/// For a caller that has followed the names in `dataset`. The column numbers stay.
ReadOptions without_names(ReadOptions options);

/// The one path from the numbers of any format to checked unit vectors and their weights. Throws
/// InputError.
PointSet interpret(Table table, const ReadOptions& options,
                   const CompanionFinder& find_companions = {});

}  // namespace tdesign
