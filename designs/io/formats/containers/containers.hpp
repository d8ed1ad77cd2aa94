// The formats that need HDF5, matio or libzip. The target tdesign::files holds them.
#pragma once

#include "tdesign/designs/base/checkpoint_store.hpp"
#include "tdesign/designs/io/formats/formats.hpp"

namespace tdesign {

FileFormat hdf5_format();
FileFormat matlab_format();
FileFormat npz_format();
FileFormat sofa_format();

CheckpointStore& hdf5_store();

}  // namespace tdesign
