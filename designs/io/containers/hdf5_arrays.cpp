#include "tdesign/designs/io/containers/containers.hpp"

#include <algorithm>

#include "tdesign/designs/io/containers/hdf5_file.hpp"

namespace tdesign {

Table hdf5_table(const Hdf5Reader& file, const std::string& dataset, const std::string& name) {
  Table table(file.array(dataset), name);
  const std::size_t wide = table.values.size() / 2;
  const auto is_blank = [&](std::size_t k) {
    return table.rows == wide ? table.at(k, 0) == 0 && table.at(k, 1) == 0
                              : table.at(0, k) == 0 && table.at(1, k) == 0;
  };
  std::size_t blank = 0;
  while (std::min(table.rows, table.columns) == 2 && blank < wide && is_blank(wide - 1 - blank))
    ++blank;
  if (blank > 1) {
    table.warnings.push_back("the last " + std::to_string(blank) + " rows of '" + dataset +
                             "' are all zero, and may never have been written");
  }
  return table;
}

ArraySet hdf5_arrays(const Hdf5Reader& file, const std::string& name, const std::string& wanted) {
  std::vector<ArrayEntry> entries = file.arrays();
  const std::string path = wanted.substr(wanted.starts_with('/') ? 1 : 0);
  if (!path.empty() && std::ranges::count(entries, path, &ArrayEntry::name) == 0) {
    if (const auto linked = file.entry(path)) entries.push_back(*linked);
  }
  return {name, entries, [&file, name, entries](std::size_t k) {
            return hdf5_table(file, entries[k].name, name);
          }};
}

}  // namespace tdesign
