// From a user's options to a well-posed job.
#pragma once

#include "tdesign/designs/base/counts.hpp"
#include "tdesign/designs/search/search_options.hpp"

namespace tdesign {

struct Plan {
  GenerateOptions options;  ///< Checked, with the degree, N and the start filled in.
  Solution resumed;         ///< Its residual is infinite unless a checkpoint supplies points.
  /// What a single descent works on. Without one, the job is a search over several.
  std::optional<Arrangement> arrangement;
};

/// Throws InputError, FileError or MemoryError.
Plan make_plan(const GenerateOptions& options);

/// What to try where no design of this many points is found: a larger N, at which one is.
std::string advice_on_count(const GenerateOptions& options, std::size_t points);

/// The parts of planned options that the lower layers take.
Pattern pattern_of(const GenerateOptions& options);
DescentOptions descent_options(const GenerateOptions& options);
SearchOptions search_options(const GenerateOptions& options);

/// The options of `tdesign generate` that pose the same problem.
std::string command_line_of(const GenerateOptions& options);

}  // namespace tdesign
