// For the formats that are HDF5 underneath.
#pragma once

#include "tdesign/designs/io/files/containers/hdf5.hpp"
#include "tdesign/designs/io/meaning/array_set.hpp"

namespace tdesign {

/// A dataset as a table. Rows of zeros at its end draw a warning: space that HDF5 has allocated
/// looks the same whether it was written or not.
Table hdf5_table(const Hdf5Reader& file, const std::string& dataset, const std::string& name);

/// The file's arrays, with `wanted` among them if links lead to it. `file` outlives the result.
ArraySet hdf5_arrays(const Hdf5Reader& file, const std::string& name, const std::string& wanted);

}  // namespace tdesign
