#pragma once

#include "tdesign/designs/io/text/c_tokens.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {

/// The numbers in the brackets of one definition.
struct SourceList {
  /// Keeps the first problem.
  void refuse(std::uint32_t line, const std::string& problem);

  std::string name;
  /// In one column, with their lines, and the names that their keys or a first comment give.
  Table numbers;
  /// The numbers in each row, or else the last of several declared sides; 0 if there is neither.
  std::size_t width = 0;
  std::string fault;  ///< Why it cannot be read, such as an expression among the numbers.
};

/// Reads from after the `opening` bracket to its partner.
void read_list(CTokens& tokens, const CToken& opening, SourceList& list);

/// A number with its type's suffix, and marks between its digits.
std::optional<Number> parse_literal(std::string_view text);

}  // namespace tdesign
