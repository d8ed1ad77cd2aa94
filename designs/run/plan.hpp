// From a user's options to a well-posed job.
#pragma once

#include "tdesign/designs/run/given_points.hpp"
#include "tdesign/designs/search/recipe.hpp"

namespace tdesign {

struct Plan {
  Request request;
  GivenPoints given;
  Solution resumed;  ///< Its residual is infinite unless a checkpoint supplies points.
  Recipe recipe;
};

/// Throws InputError, FileError or MemoryError.
Plan make_plan(const GenerateOptions& options);

/// What to try where no design of this many points is found: a larger N, at which one is.
std::string advice_on_count(const Request& request, std::size_t points);

/// The options of `tdesign generate` that pose the same problem.
std::string command_line_of(const GenerateOptions& options);

}  // namespace tdesign
