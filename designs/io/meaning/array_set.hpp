// Files of several named arrays: which are the points, and which their weights.
#pragma once

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/table.hpp"

namespace tdesign {

struct ArraySet {
  std::string file;
  std::vector<ArrayEntry> entries;               ///< The real numeric arrays.
  std::function<Table(std::size_t index)> load;  ///< Of an entry.
};

/// Reads what `options.dataset` names or, if that is empty, the only array or group of vectors that
/// can be points. Throws InputError with a list of the candidates.
PointSet read_arrays(const ArraySet& set, const ReadOptions& options);

/// Whether the last part of an array's name means weights.
bool is_named_as_weights(const std::string& name);

/// Whether it means one coordinate or angle.
bool is_named_as_column(const std::string& name);

}  // namespace tdesign
