// From a user's options to a well-posed job.
#pragma once

#include "tdesign/designs/generate/plan/given_points.hpp"
#include "tdesign/designs/generate/plan/recipe.hpp"

namespace tdesign {

struct Plan {
  Request request;
  GivenPoints given;
  Solution resumed;  ///< Its residual is infinite unless a checkpoint supplies points.
  Recipe recipe;
  /// If each shell of a start is refined by itself, it has a plan of its own. The recipe above then
  /// only serves to estimate the time and the memory.
  std::vector<Plan> shells;
  std::vector<std::string> warnings;
};

/// Throws InputError, FileError or MemoryError.
Plan make_plan(const GenerateOptions& options);

/// What to try where no design of this many points is found: a larger N, at which one is.
std::string advice_on_count(const Request& request, std::size_t points);

/// The options of `tdesign generate` that pose the same problem.
std::string command_line_of(const GenerateOptions& options);

}  // namespace tdesign
