// Words that stand around the numbers of a text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tdesign {

/// If most lines are numbers after a label or a bracket, such as "C 0.6 0 0.8" or "Vector[0] = ( 1,
/// 0, 0 )", the same lines with their numbers alone.
std::optional<std::string> without_labels(std::string_view text, const std::string& file);

/// If an early line such as "B 24" counts the rows after it, the text without the numbers before
/// it.
std::optional<std::string> without_preface(std::string_view text, const std::string& file);

/// If the text is Markdown with a fenced block, blanks the fences and the prose around them. Throws
/// InputError if there are several blocks.
void blank_markdown(std::string& text, const std::string& file);

}  // namespace tdesign
