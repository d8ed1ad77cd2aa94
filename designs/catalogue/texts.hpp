#pragma once

#include <string_view>
#include <vector>

namespace tdesign {

/// The files t*.txt of this folder, in order. embed.cmake writes the definition.
std::vector<std::string_view> catalogue_texts(bool weighted);

}  // namespace tdesign
