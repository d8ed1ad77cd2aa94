#include "tdesign/designs/io/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>

#include "tdesign/designs/errors.hpp"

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

/// Returns false if the bytes are not in that encoding.
bool convert(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return false;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char *in = bytes.data(), *out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  if (in_left > 0) return false;
  text.resize(text.size() - out_left);
  bytes = std::move(text);
  return true;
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
    if (!convert(bytes, encoding))
      throw InputError(file + " is truncated or damaged " + encoding + " text");
  } else if (!is_ascii(bytes) && !convert(bytes, "UTF-8")) {
    // Most code pages share Latin-1's degree sign and no-break space.
    if (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
    convert(bytes, "ISO-8859-1");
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
