// An entry of a catalogue is lines of "# key: value", and then rows of numbers.
#pragma once

#include <fast_float/fast_float.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace tdesign {

inline std::string_view value_of(std::string_view text, const std::string& key) {
  const std::size_t begin = text.find("# " + key + ": ") + key.size() + 4;
  return text.substr(begin, text.find('\n', begin) - begin);
}

/// Removes a number, and the blank after it, from the front of the text and returns it.
inline double take_number(std::string_view& text) {
  double number = 0;
  const char* end = fast_float::from_chars(text.data(), text.data() + text.size(), number).ptr;
  text.remove_prefix(std::min<std::size_t>(end - text.data() + 1, text.size()));
  return number;
}

inline double number_of(std::string_view text, const std::string& key) {
  std::string_view value = value_of(text, key);
  return take_number(value);
}

inline std::string_view rows_of(std::string_view text) {
  return text.substr(text.find('\n', text.rfind("\n#") + 1) + 1);
}

}  // namespace tdesign
