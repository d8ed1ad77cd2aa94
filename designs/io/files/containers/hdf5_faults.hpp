// Why HDF5 could not read something, and where it would make values up instead.
#pragma once

#include <optional>
#include <string>

#include "tdesign/designs/io/files/containers/hdf5_handle.hpp"

namespace tdesign {

/// The latest failure, to follow the name of a file or dataset: "is locked ...".
std::string hdf5_failure();

/// The same for a dataset that needs a filter which is not installed.
std::optional<std::string> missing_filter(hid_t dataset);

/// The same for a dataset with parts that hold no data, which HDF5 would fill in without a word.
std::optional<std::string> missing_data(hid_t dataset, int depth = 0);

}  // namespace tdesign
