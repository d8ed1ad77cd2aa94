#pragma once

#include <string>
#include <string_view>

namespace tdesign {

/// Turns UTF-8, UTF-16, UTF-32 or a legacy code page into text whose digits, signs and spaces are
/// ASCII. Other characters only ever appear in names and comments, so a code page need not be
/// known. Throws InputError for binary data, which names the `known_formats`.
std::string decode_text(std::string bytes, const std::string& file,
                        const std::string& known_formats);

/// Of ASCII letters, in any locale.
std::string lower_case(std::string_view text);

}  // namespace tdesign
