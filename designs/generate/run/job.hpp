// generate() in its steps, for a caller that has something to do between them.
#pragma once

#include "tdesign/designs/generate/plan/plan.hpp"

namespace tdesign {

/// How a solve has ended.
struct Ending {
  Stop stop = Stop::halted;
  bool out_of_time = false;  ///< The clock may also cut short the work after a converged solve.
  double residual = 0;       ///< As the solver saw it.

  /// The cause to name if the result falls short.
  Stop cause() const { return out_of_time && stop != Stop::interrupted ? Stop::time_limit : stop; }
};

class Job {
 public:
  /// Plans the job. Throws as generate() does for bad options.
  explicit Job(const GenerateOptions& options);

  /// The options with the degree, N and whatever a checkpoint supplies filled in.
  const Request& options() const { return plan_.request; }

  /// A sentence for each stage.
  std::vector<std::string> stages() const;

  double expected_seconds() const;

  /// The best points, with their run and history. The report has only the degree and the count.
  Design solve();

  /// Completes the report, the run and the warnings, and only reads the points, weights and
  /// history. Returns why the result is no success, on every rank or on none.
  std::optional<std::string> check(Design& design);

 private:
  Design solve_shells();

  Plan plan_;
  Monitor monitor_;
  Ending ending_;
  std::optional<std::string> shell_failure_;
};

}  // namespace tdesign
