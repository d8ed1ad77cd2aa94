#include "tdesign/designs/io/text/encoding.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/number_type.hpp"

namespace tdesign {
namespace {

using namespace std::string_view_literals;

/// By the byte-order mark or, without one, by where the zero bytes of ASCII characters fall.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

void append_utf8(std::string& text, std::uint32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : 0xff80 >> more | code >> 6 * more);
  for (int k = more; k-- > 0;) text += static_cast<char>(0x80 | (code >> 6 * k & 0x3f));
}

/// From units of `size` bytes, of which 1 is Latin-1. Returns false if they are no such text.
bool to_utf8(std::string& bytes, std::size_t size, bool big_endian) {
  if (bytes.size() % size != 0) return false;
  const auto unit = [&](std::size_t at) {
    return static_cast<std::uint32_t>(
        unsigned_at(std::string_view(bytes).substr(at, size), big_endian));
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += size) {
    std::uint32_t code = unit(at);
    if (size == 2 && code >> 10 == 0x36 && unit(at + 2) >> 10 == 0x37)
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(at += 2) & 0x3ff));
    if (code >> 11 == 0x1b || code > 0x10ffff) return false;  // Half of a pair, or too large.
    append_utf8(text, code);
  }
  bytes = std::move(text);
  return true;
}

/// Whether each leading byte has its followers, as they never do in a code page's text.
bool is_utf8(std::string_view text) {
  int owed = 0;
  for (const char c : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(c));
    if ((ones == 1) != (owed > 0) || ones > 4) return false;
    owed = ones == 1 ? owed - 1 : std::max(ones - 1, 0);
  }
  return owed == 0;
}

/// Typographic spaces, signs and quotes, as word processors and web pages have them.
void simplify(std::string& text) {
  constexpr std::pair<std::string_view, std::string_view> plain[] = {
      {"\xef\xbb\xbf", ""},  {"\xe2\x80\x8b", ""},   {"\xc2\xa0", " "},
      {"\xe2\x80\xaf", " "}, {"\xe2\x80\x89", " "},  {"\xe2\x88\x92", "-"},
      {"\xe2\x80\x93", "-"}, {"\xe2\x80\x9c", "\""}, {"\xe2\x80\x9d", "\""}};
  std::size_t out = 0;
  for (std::size_t in = 0; in < text.size();) {
    const std::string_view rest = std::string_view(text).substr(in);
    const auto* match =
        static_cast<unsigned char>(rest[0]) < 0x80
            ? std::end(plain)
            : std::ranges::find_if(plain, [&](const auto& p) { return rest.starts_with(p.first); });
    if (match == std::end(plain)) {
      text[out++] = text[in++];
    } else {
      in += match->first.size();
      for (const char c : match->second) text[out++] = c;
    }
  }
  text.resize(out);
}

bool is_ascii(std::string_view text) {
  std::uint64_t all = 0;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + 8 <= text.size(); at += 8, all |= word)
    std::memcpy(&word, &text[at], 8);
  for (; at < text.size(); ++at) all |= static_cast<unsigned char>(text[at]);
  return (all & 0x8080808080808080) == 0;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
  return lower;
}

std::string decode_text(std::string bytes, const std::string& file,
                        const std::string& known_formats) {
  if (const char* encoding = wide_encoding(bytes)) {
    if (!to_utf8(bytes, encoding[4] == '1' ? 2 : 4, encoding[6] == 'B'))
      throw InputError(file + " is truncated or damaged " + encoding + " text");
  } else if (!is_ascii(bytes) && !is_utf8(bytes)) {
    // Most code pages share Latin-1's degree sign and no-break space.
    if (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
    to_utf8(bytes, 1, false);
  }
  if (!is_ascii(bytes)) simplify(bytes);
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    const auto line =
        std::count(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(zero), '\n') + 1;
    throw InputError(file + ", line " + std::to_string(line) +
                     ": found a zero byte; the file is damaged, or is none of: " + known_formats);
  }
  return bytes;
}

}  // namespace tdesign
