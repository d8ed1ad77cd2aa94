// Numbers as binary files store them.
#pragma once

#include "tdesign/designs/io/table/array.hpp"

namespace tdesign {

/// Reads an unsigned integer of up to eight bytes.
std::uint64_t unsigned_at(std::string_view bytes, bool big_endian);

struct NumberType {
  /// Fills `values` from as many numbers in `bytes`. Floats of more than eight bytes are the x87's
  /// or IEEE's quadruple ones, whichever the bytes bear out.
  void decode(std::string_view bytes, std::span<double> values) const;

  /// The same for an array that has its shape.
  void fill(std::string_view bytes, bool column_major, Array& array) const;

  char kind = 'f';  ///< 'f', 'i' or 'u', as NumPy has it.
  std::size_t size = 8;
  bool big_endian = false;
};

}  // namespace tdesign
