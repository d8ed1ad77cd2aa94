#pragma once

#include <string_view>

#include "tdesign/designs/io/table/table.hpp"

namespace tdesign {

/// The numbers of decoded text, with its header if it has one. Time is linear in its length.
/// Throws InputError, with the line, for any row that is not as good as the first.
Table parse_text(std::string_view text, const std::string& file, std::uint32_t lines_before = 0);

/// The tables of a text in which each begins with its number of rows; none if it is no such text.
std::vector<Table> counted_blocks(std::string_view text, const std::string& file);

}  // namespace tdesign
