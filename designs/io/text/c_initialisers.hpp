#pragma once

#include <vector>

#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// The numbers in the braces of one definition.
struct CInitialiser {
  std::string name;
  Table numbers;  ///< In one column, with their lines, and the names that a first comment gives.
  /// The numbers in each inner pair of braces, or else the last of several declared sides; 0 if
  /// there is neither.
  std::size_t width = 0;
  std::string fault;  ///< Why it cannot be read, such as an expression among the numbers.
};

/// All definitions with numbers in braces, in linear time. Names that repeat get "#2" and so on.
std::vector<CInitialiser> c_initialisers(std::string_view text, const std::string& file);

}  // namespace tdesign
