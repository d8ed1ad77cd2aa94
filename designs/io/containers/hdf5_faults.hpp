// Why HDF5 could not read something, and where it would make values up instead.
#pragma once

#include <optional>
#include <string>

#include "tdesign/designs/io/containers/hdf5_handle.hpp"

namespace tdesign {

/// The latest failure, to follow the name of a file or dataset: "is locked ...".
std::string hdf5_failure();

/// The same for a dataset that needs a filter which is not installed.
std::optional<std::string> missing_filter(hid_t dataset);

/// The same for a dataset with parts that hold no data, which HDF5 would fill in without a word.
std::optional<std::string> missing_data(hid_t dataset);

/// The same for a dataset whose values lie in other files. Reading it could copy any file that the
/// user may read into the output, and so could asking for its shape.
std::optional<std::string> data_elsewhere(hid_t dataset);

inline std::string lies_in(const std::string& file) {
  return "has its data in another file, " + file + ", but a file is only read by itself";
}

}  // namespace tdesign
