// The formats that need HDF5, matio or libzip. The target tdesign::files holds them.
#pragma once

#include "tdesign/designs/generate.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/meaning/array_set.hpp"

namespace tdesign {

class Hdf5Reader;

FileFormat hdf5_format();
FileFormat matlab_format();
FileFormat npz_format();
FileFormat sofa_format();

CheckpointStore& hdf5_store();

/// The bytes of an HDF5 file with a run's points, which have not been verified yet.
std::string unchecked_hdf5_image(const Design& design, int degree, const Run& run);

/// A dataset as a table. Rows of zeros at its end draw a warning: space that HDF5 has allocated
/// looks the same whether it was written or not.
Table hdf5_table(const Hdf5Reader& file, const std::string& dataset, const std::string& name);

/// The file's arrays, with `wanted` among them if links lead to it. `file` outlives the result.
ArraySet hdf5_arrays(const Hdf5Reader& file, const std::string& name, const std::string& wanted);

}  // namespace tdesign
