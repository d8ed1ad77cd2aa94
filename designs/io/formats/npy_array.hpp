// The bytes of a NumPy array.
#pragma once

#include <string_view>

#include "tdesign/designs/io/table/array.hpp"

namespace tdesign {

struct NpyHeader {
  std::string type;
  std::vector<std::size_t> shape;
  bool column_major = false;
  std::size_t size = 0;  ///< The bytes before the data.

  /// Why parse_npy() does not take this type, to follow the array's name; empty if it does.
  std::string fault() const;

  /// Throws InputError unless the header and its data make exactly this many bytes. The `start` of
  /// them may show why not.
  void check_size(std::size_t bytes, const std::string& file, std::string_view start = "") const;
};

/// From the start of a file. Throws InputError.
NpyHeader parse_npy_header(std::string_view bytes, const std::string& file);

/// Takes floats and integers, in either byte order and either axis order. Throws InputError; a
/// shape that the data does not fill is refused before allocation.
Array parse_npy(std::string_view bytes, const std::string& file);

/// The bytes before the data of a row-major array in native byte order.
std::string npy_header(const std::vector<std::size_t>& shape, std::string_view type = "f8");

}  // namespace tdesign
