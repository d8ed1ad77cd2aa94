// Where the points of `generate` go: the output, or a partial file beside it.
// Only its owner may read a partial or rescued file, since the output may be private.
#pragma once

#include "arguments.hpp"

namespace tdesign::cli {

/// Throws unless the output and the checkpoint can be written.
void check_outputs(const Arguments& arguments, const GenerateOptions& resolved, bool b_values);

class ResultFiles {
 public:
  /// `arguments` and `design` outlive this object.
  ResultFiles(const Arguments& arguments, const Design& design);

  /// Writes the partial file without a report, if it can, and returns its name or nothing. It reads
  /// only the design's points, weights and history, so the checks may be running.
  std::string save_unchecked() noexcept;

  /// These write the design as it is now, and return the file's name.
  std::string save_success();
  std::string save_failure();

 private:
  std::string partial_name() const;

  const Arguments& arguments_;
  const Design& design_;
  int degree_;
  Run unchecked_run_;
  std::string unchecked_file_;
};

}  // namespace tdesign::cli
