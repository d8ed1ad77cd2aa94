// Refining a start of several shells, so that each of them becomes a design.
#pragma once

#include "tdesign/designs/options.hpp"

namespace tdesign {

/// The shells of planned options that the result keeps: those of the start, if b-values or labels
/// mark them and they hold all the points.
std::vector<Shell> lasting_shells(const GenerateOptions& options);

/// The options for refining each of those shells by itself, or none if the points are refined as
/// one set. It adds the reason for that to `warnings`.
std::vector<GenerateOptions> options_by_shell(const GenerateOptions& options,
                                              std::vector<std::string>& warnings);

/// Such as "the shell with b = 1000: ", to begin a message.
std::string about(const Shell& shell);

}  // namespace tdesign
