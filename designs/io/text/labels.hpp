#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tdesign {

/// If most lines are numbers after a label, such as "C 0.6 0 0.8" or "Vector[0] = ( 1, 0, 0 )", the
/// same lines with their numbers alone.
std::optional<std::string> without_labels(std::string_view text, const std::string& file);

}  // namespace tdesign
