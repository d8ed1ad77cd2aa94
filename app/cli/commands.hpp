// The commands. Each returns the exit status.
#pragma once

#include "arguments.hpp"
#include "progress_line.hpp"
#include "tdesign/designs/generate/run/job.hpp"

namespace tdesign::cli {

inline constexpr int exit_no_design = 1, exit_bad_input = 2, exit_signal = 128;

/// The one command that all ranks take part in.
class GenerateCommand {
 public:
  /// Reads the inputs and checks everything that can be checked, with no word between processes.
  GenerateCommand(const Arguments& arguments, const Team& team);
  int run();

 private:
  const Arguments& arguments_;
  ProgressLine line_;
  std::unique_ptr<Job> job_;
  std::vector<std::string> warnings_;  ///< About the files that were read.
};

int run_verify(const Arguments& arguments);
int run_prove(const Arguments& arguments);
int run_weights(const Arguments& arguments);
int run_harmonics(const Arguments& arguments);
int run_export(const Arguments& arguments);
int run_plot(const Arguments& arguments);
int run_catalogue(const Arguments& arguments);
int run_verify_rotations(const Arguments& arguments);
int run_catalogue_rotations(const Arguments& arguments);

/// Reads the command's file, and prints its warnings.
PointSet read_input(const Arguments& arguments);

/// 0, unless a signal has been deferred.
int status_after_writing();

/// After `--digits`, makes the design's report that of the rounded file.
void report_on_rounded(Design& design, const std::string& output, const WriteOptions& writing);

/// What `--orbits` has written: the number of `rows`, and the same in words. It is empty without
/// that flag.
Fields orbit_fields(const Design& design, const WriteOptions& writing);

/// The flags that made the input readable, each after a space.
std::string reading_flags(const ReadOptions& reading);

/// The command that turns a file's approximate design, or rule, into an exact one.
std::string refine_command(const std::string& file, int degree, const ReadOptions& reading);

}  // namespace tdesign::cli
