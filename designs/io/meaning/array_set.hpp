// Files of several named arrays: which are the points, and which their weights.
#pragma once

#include "tdesign/designs/io/table/table.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

struct ArraySet {
  std::string file;
  std::vector<ArrayEntry> entries;
  std::function<Table(std::size_t index)> load;  ///< Reads an entry, which must have no fault.
  bool of_tables = false;  ///< Whether any long list may hold other points, as in source code.
};

/// Reads what `options.dataset` names or, if that is empty, the likeliest points. Any other array
/// that could be the points or their weights is named in a warning. Throws InputError, with a list
/// where several are as likely.
PointSet read_arrays(const ArraySet& set, const ReadOptions& options);

/// A file of one table. If `options.dataset` lists some of its headings, it is those columns.
PointSet read_table(Table table, const ReadOptions& options);

}  // namespace tdesign
