// Finding a design.
#pragma once

#include <filesystem>
#include <memory>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/options.hpp"
#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// The run ended without a design, or was interrupted.
class NoDesignError : public Error {
 public:
  NoDesignError(const std::string& message, Design best)
      : Error(message), best_(std::make_shared<const Design>(std::move(best))) {}

  /// The best points reached, with their report.
  const Design& best() const { return *best_; }

 private:
  std::shared_ptr<const Design> best_;
};

/// Returns a verified design. The same options and thread count give the same points, unless a time
/// limit cuts the run short. Throws NoDesignError, InputError, FileError or MemoryError.
Design generate(const GenerateOptions& options);

/// The contents of a checkpoint. A store keeps them, and gives them back unchanged.
struct SavedRun {
  Fields fields;  ///< Null ones may be left out.
  Points points, kept;
  std::vector<double> weights;  ///< Empty, unless the run is weighted.
  History history;
};

/// Derive from this to keep checkpoints somewhere other than in HDF5 files. The names are
/// GenerateOptions::checkpoint and GenerateOptions::resume. Failures throw FileError, or InputError
/// for something that is no checkpoint.
class CheckpointStore {
 public:
  virtual ~CheckpointStore() = default;

  /// Throws unless save() could succeed now.
  virtual void check(const std::filesystem::path& name) = 0;

  /// A failure leaves the last one in place.
  virtual void save(const std::filesystem::path& name, const SavedRun& run) = 0;

  virtual SavedRun load(const std::filesystem::path& name) = 0;
};

/// Sets the store that is used if the options name none. Linking tdesign::files sets one for HDF5
/// files.
void set_default_store(CheckpointStore* store);

}  // namespace tdesign
