// Finding a design.
#pragma once

#include <memory>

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

}  // namespace tdesign
