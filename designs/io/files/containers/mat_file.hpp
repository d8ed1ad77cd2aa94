// MATLAB files, by matio.
#pragma once

#include <filesystem>
#include <memory>

#include "tdesign/designs/io/array.hpp"

namespace tdesign {

/// Throws InputError, FileError or MemoryError.
class MatReader {
 public:
  explicit MatReader(const std::filesystem::path& path);
  ~MatReader();

  /// The numeric arrays, with those in cells and structs under names such as "c{3}" and "s(2).p".
  const std::vector<ArrayEntry>& arrays() const;
  Array array(std::size_t index) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct MatVariable {
  const char* name;
  std::size_t rows, columns;
  std::vector<double> values;  ///< Column-major.
};

/// The bytes of a file of version 5, or of 7.3 if a variable is too large for that.
std::string mat_image(std::vector<MatVariable> variables);

}  // namespace tdesign
