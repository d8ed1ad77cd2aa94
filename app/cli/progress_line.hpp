#pragma once

#include "tdesign/designs/generate.hpp"

namespace tdesign::cli {

/// In seconds, minutes or hours.
std::string duration(double seconds);

/// One line on standard error that rewrites itself, if that is a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ~ProgressLine() { clear(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(const Progress& progress);
  void clear();

 private:
  bool enabled_, visible_ = false;
  double shown_at_ = -1;
  std::string stage_;
};

}  // namespace tdesign::cli
