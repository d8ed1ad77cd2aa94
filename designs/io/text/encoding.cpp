#include "tdesign/designs/io/text/encoding.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <nlohmann/json.hpp>
#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

/// Typographic spaces, signs and quotes, as word processors and web pages have them.
void simplify(std::string& text) {
  constexpr std::pair<std::string_view, std::string_view> plain[] = {
      {"\ufeff", ""},  {"\u200b", ""},  {"\u00a0", " "},  {"\u202f", " "}, {"\u2009", " "},
      {"\u2212", "-"}, {"\u2013", "-"}, {"\u201c", "\""}, {"\u201d", "\""}};
  for (const auto& [from, to] : plain) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = text.find(from, done)) != text.npos; done = at + from.size())
      result.append(text, done, at - done).append(to);
    if (done > 0) text = std::move(result.append(text, done));
  }
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
  return lower;
}

std::string decode_text(std::string bytes, const std::string& file,
                        const std::string& known_formats) {
  if (const auto zero = std::ranges::find(bytes, '\0'); zero != bytes.end()) {
    throw InputError(
        fmt::format("{}, line {}: found a zero byte. If this is UTF-16 or UTF-32 text, save it as "
                    "UTF-8. Otherwise the file is damaged, or is none of: {}",
                    file, std::count(bytes.begin(), zero, '\n') + 1, known_formats));
  }
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; })) return bytes;
  // The JSON library's decoder replaces each byte that is not UTF-8.

  std::string text = nlohmann::json::parse(
      nlohmann::json(bytes).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  simplify(text);
  return text;
}

}  // namespace tdesign
