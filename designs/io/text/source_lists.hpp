// The lists of numbers in a program's source: C and its kin, Python, JavaScript and MATLAB.
#pragma once

#include <vector>

#include "tdesign/designs/io/text/list_reader.hpp"

namespace tdesign {

/// Finds all the lists, in linear time. Names that repeat get "#2" and so on.
std::vector<SourceList> source_lists(std::string_view text, const std::string& file);

/// Whether lists long enough to be points hold most of the numbers at the start of the text.
bool is_mostly_lists(std::string_view text);

/// Whether it has such a list anywhere, closes every bracket, and has no rows of numbers outside
/// them.
bool has_whole_lists(std::string_view text);

}  // namespace tdesign
