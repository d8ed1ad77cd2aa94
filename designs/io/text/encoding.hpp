#pragma once

#include <string>
#include <string_view>

namespace tdesign {

/// Reads UTF-8, and makes its spaces, signs and quotes ASCII. Any other byte becomes U+FFFD, which
/// does no harm in a title or a comment. Throws InputError for UTF-16 and for binary data, and then
/// names the `known_formats`.
std::string decode_text(std::string bytes, const std::string& file,
                        const std::string& known_formats);

inline bool has_stray_byte(std::string_view text) { return text.find("\ufffd") != text.npos; }

/// Changes only ASCII letters, whatever the locale is.
std::string lower_case(std::string_view text);

}  // namespace tdesign
