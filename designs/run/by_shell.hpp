// Refining a start of several shells, so that each of them becomes a design.
#pragma once

#include "tdesign/designs/options.hpp"

namespace tdesign {

/// The shells of planned options that the result keeps: those of the start, if b-values or labels
/// mark them and they hold all the points.
std::vector<Shell> lasting_shells(const GenerateOptions& options);

struct ShellPlan {
  /// Throws as generate() does, with the shell's name, if one of them cannot be refined.
  explicit ShellPlan(const GenerateOptions& options);

  /// A job for each lasting shell, or none if the points are refined as one set.
  std::vector<GenerateOptions> parts;
  std::vector<std::string> warnings;
};

/// Such as "the shell with b = 1000: ", to begin a message.
std::string about(const Shell& shell);

}  // namespace tdesign
