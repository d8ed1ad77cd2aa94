#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tdesign/designs/read.hpp"

namespace tdesign {

/// A numeric array out of a binary file, row-major. A vector has one column.
struct Array {
  std::size_t rows = 0, columns = 0;
  std::vector<double> values;
  std::size_t float_bytes = 8;  ///< 4 or 2 if the values were stored with less precision.
  double packing_step = 0;      ///< The step of values that were rounded and then scaled.
  bool has_fill = false;        ///< Whether NaNs stand for the file's fill value.
  bool by_columns = false;  ///< Whether it is a stack of matrices that each stand column by column.
};

/// A named array that a file holds.
struct ArrayEntry {
  std::string name;
  std::vector<std::size_t> shape;
  bool alias = false;  ///< A link, which may lead to another entry.
  std::string fault;   ///< Why its type is not read, to follow its name: "is sparse".
  bool is_complex = false;
  std::string heading;  ///< What its attributes say of it, as a header would; or else empty.
  /// Where the format has named dimensions: a number for each whose side is above 1.
  std::vector<std::uint64_t> dimensions;
};

/// Such as "12 x 3".
std::string shape_text(std::span<const std::size_t> shape);

/// The shape without the sides of 1 that take it beyond two dimensions.
std::vector<std::size_t> squeezed(std::span<const std::size_t> shape);

/// Whether it is M x 3 x 3 or 3 x 3 x M. Such an array is read as M x 9 or 9 x M.
bool is_stack(std::span<const std::size_t> shape);

/// Throws InputError if the shape cannot be a list of what the options ask for, or is too large.
void check_point_shape(std::span<const std::size_t> stored, const std::string& file,
                       const ReadOptions& options);

/// What a message adds about an array that could hold rotation matrices; otherwise it is empty.
std::string matrices_hint(std::span<const std::size_t> shape);

/// An array of this shape, squeezed. Throws, before allocating, if that is no vector or matrix, or
/// is too large for the limits or the memory.
Array allocate_array(std::span<const std::size_t> stored, const std::string& file);

}  // namespace tdesign
