#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace tdesign {

/// A numeric array out of a binary file, row-major. A vector has one column.
struct Array {
  std::size_t rows = 0, columns = 0;
  std::vector<double> values;
  std::size_t float_bytes = 8;  ///< 4 or 2 if the values were stored with less precision.
  double packing_step = 0;      ///< Of values that were stored as scaled integers.
  bool has_fill = false;        ///< Whether NaNs stand for the file's fill value.
};

/// A named array that a file holds.
struct ArrayEntry {
  std::string name;
  std::vector<std::size_t> shape;
  bool alias = false;  ///< A link, which may lead to another entry.
};

/// Such as "12 x 3".
std::string shape_text(std::span<const std::size_t> shape);

/// Without the sides of 1 that take it beyond two dimensions.
std::vector<std::size_t> squeezed(std::span<const std::size_t> shape);

/// An array of this shape, squeezed. Throws, before allocating, if the shape cannot be points or is
/// too large for the limits or the memory.
Array allocate_array(std::span<const std::size_t> stored, const std::string& file);

}  // namespace tdesign
