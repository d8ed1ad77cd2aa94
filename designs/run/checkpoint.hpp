// Saving a run so that it can go on later, on any number of threads and ranks.
#pragma once

#include "tdesign/designs/run/monitor.hpp"
#include "tdesign/designs/run/plan.hpp"

namespace tdesign {

/// A solver's own memory is not saved; it rebuilds that in a few iterations.
struct Checkpoint {
  GenerateOptions problem;  ///< The options that define the problem; no limits or callbacks.
  SavedRun run;
};

/// The options' own, or the default. Throws InputError if there is neither.
CheckpointStore& store_of(const GenerateOptions& options);

/// The one to resume. Throws FileError or InputError.
Checkpoint read_checkpoint(const GenerateOptions& options);

/// For a plan whose request is that of the checkpoint. The residual is infinite if the start was
/// still being made. Throws InputError.
Solution solution_in(Checkpoint checkpoint, const Plan& plan);

class CheckpointWriter {
 public:
  /// Does nothing unless the options name a checkpoint and this is rank 0.
  CheckpointWriter(const Plan& plan, const Monitor& monitor)
      : plan_(plan), options_(plan.request), monitor_(monitor) {}

  void save(const Solution& solution);

  /// A failure leaves the last checkpoint in place and the run going.
  void save_if_possible(const Solution& solution);

  /// The same once the interval has passed, and for no more than a twentieth of the time. All ranks
  /// call it together, and then all or none ask for the solution.
  void save_if_due(const std::function<Solution()>& solution);

  /// The message of the last failure that was passed over, or nothing.
  const std::string& failure() const { return failure_; }

 private:
  const Plan& plan_;
  const Request& options_;
  const Monitor& monitor_;
  double due_ = 0;
  std::string failure_;
};

}  // namespace tdesign
