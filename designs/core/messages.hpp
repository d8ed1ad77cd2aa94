// Messages that name options as their reader knows them.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace tdesign {

/// How a message writes an option. With `members` it has its name in C++, which C uses too.
enum class OptionStyle { members, flags, python };

/// Sets the style for this copy of the library. A front end calls it once, as it starts.
void set_option_style(OptionStyle style);

/// Rewrites each flag between backticks, with any value, such as `--method paper` or `-N {}`.
/// Pass no text of a user's.
std::string spelled(std::string_view pattern);

/// Does the same, and then fills in the values with fmt::format.
template <class... Values>
std::string message(fmt::format_string<const Values&...> pattern, const Values&... values) {
#if FMT_VERSION >= 100000
  const fmt::string_view text = pattern.get();
#else
  const fmt::string_view text = pattern;
#endif
  return fmt::vformat(spelled({text.data(), text.size()}), fmt::make_format_args(values...));
}

}  // namespace tdesign
