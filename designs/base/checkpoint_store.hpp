// Where a run keeps its checkpoints. The core knows no file format.
#pragma once

#include <filesystem>

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// What a store keeps, and gives back as it was.
struct SavedRun {
  Fields fields;  ///< Null ones may be left out.
  Points points, kept;
  std::vector<double> weights;  ///< Empty, unless the run is weighted.
  History history;
};

/// The names are GenerateOptions::checkpoint and GenerateOptions::resume. Failures throw FileError,
/// or InputError for what is no checkpoint.
class CheckpointStore {
 public:
  virtual ~CheckpointStore() = default;

  /// Throws unless save() could succeed now.
  virtual void check(const std::filesystem::path& name) = 0;

  /// A failure leaves the last one in place.
  virtual void save(const std::filesystem::path& name, const SavedRun& run) = 0;

  virtual SavedRun load(const std::filesystem::path& name) = 0;
};

/// Sets the store for options that name none. Linking tdesign::files sets HDF5 files.
void set_default_store(CheckpointStore* store);

}  // namespace tdesign
