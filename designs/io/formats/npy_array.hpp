// The bytes of a NumPy array.
#pragma once

#include <string_view>

#include "tdesign/designs/io/array.hpp"

namespace tdesign {

/// Takes floats and integers, in either byte order and either axis order. Throws InputError; a
/// shape that the data does not fill is refused before allocation.
Array parse_npy(std::string_view bytes, const std::string& file);

/// The bytes before the data of a row-major array of native doubles.
std::string npy_header(std::size_t rows, std::size_t columns);

}  // namespace tdesign
