// generate() in its steps, for a caller that has something to do between them.
#pragma once

#include "tdesign/designs/run/by_shell.hpp"
#include "tdesign/designs/run/checkpoint.hpp"
#include "tdesign/designs/run/resources.hpp"

namespace tdesign {

class Job {
 public:
  /// Plans the job. Throws as generate() does for bad options.
  explicit Job(const GenerateOptions& options);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// The options with the degree, N and whatever a checkpoint supplies filled in.
  const Request& options() const { return plan_.request; }

  /// A sentence for each stage.
  std::vector<std::string> stages() const { return describe(plan_.request, plan_.recipe); }

  /// The best points, with their run and history. The report has only the degree and the count.
  Design solve();

  /// Completes the report, the run and the warnings, and only reads the points, weights and
  /// history. Returns why the result is no success, on every rank or on none.
  std::optional<std::string> check(Design& design);

  double expected_seconds() const { return tdesign::expected_seconds(plan_); }

 private:
  Solution find();
  Design solve_whole();
  void fall_back_on_catalogue(Design& design);
  Design solve_by_shell();
  Run run_of(const Solution& solution) const;

  Plan plan_;
  ShellPlan shells_;
  std::optional<std::string> shell_failure_;
  Monitor monitor_;
  CheckpointWriter checkpoints_;
  Stop stop_ = Stop::halted;
  bool out_of_time_ = false;
  double residual_ = 0;  ///< As the solver saw it.
};

}  // namespace tdesign
