// generate() in its steps, for a caller that has something to do between them.
#pragma once

#include "tdesign/designs/generate.hpp"

namespace tdesign {

class Job {
 public:
  /// Plans the job. Throws as generate() does for bad options.
  explicit Job(const GenerateOptions& options);
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// As resolve() gives them.
  const GenerateOptions& options() const;

  /// The best points, with their run and history. The report has only the degree and the count.
  Design solve();

  /// Completes the report, the run and the warnings, and only reads the points and the history.
  /// Returns why the result is no success, on every rank or on none.
  std::optional<std::string> check(Design& design);

 private:
  class Generation;
  std::unique_ptr<Generation> generation_;
};

}  // namespace tdesign
