// Saving a run so that it can go on later, on any number of threads and ranks.
#pragma once
#include "tdesign/designs/generate.hpp"
#include "tdesign/designs/generate/plan/given_points.hpp"

namespace tdesign {

/// A solver's own memory is not saved; it rebuilds that in a few iterations.
struct Checkpoint {
  GenerateOptions problem;  ///< The options that define the problem; no limits or callbacks.
  SavedRun run;
};

/// The store that the options name, or else the default one. Throws InputError if there is neither.
CheckpointStore& store_of(const GenerateOptions& options);

/// Reads the checkpoint that `options.resume` names. Throws FileError or InputError.
Checkpoint read_checkpoint(const GenerateOptions& options);

/// The checkpoint's points, for the request that was made from its problem. Their residual is
/// infinite if the start was still being made. Throws InputError.
Solution solution_in(Checkpoint checkpoint, const Request& request, const GivenPoints& given);

/// The reverse: what a store must keep to resume from this solution.
SavedRun saved_run(const Solution& solution, const Request& request, const GivenPoints& given);

}  // namespace tdesign
