// Lines, cells and numbers of a text file, in any locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tdesign/designs/io/table/table.hpp"

namespace tdesign {

struct Line {
  std::string_view content, comment;  ///< Either may be empty.
  std::uint32_t number = 0;
  bool terminated = false;
};

/// Splits at LF, CRLF or CR.
class LineReader {
 public:
  LineReader(std::string_view text, const std::string& file, std::uint32_t lines_before = 0)
      : rest_(text), file_(&file), number_(lines_before) {}

  /// Throws InputError for a line beyond max_line_bytes.
  std::optional<Line> next();

  std::string_view rest() const { return rest_; }
  std::uint32_t lines_read() const { return number_; }

 private:
  std::string_view rest_;
  const std::string* file_;
  std::uint32_t number_;
};

/// Replaces `cells` by those of `text`, without quotes, padding or empty cells at the end.
/// A `separator` of ' ' stands for any run of spaces and tabs.
void split_cells(std::string_view text, char separator, std::vector<std::string_view>& cells);

struct Number {
  double value = 0;
  Table::Digits digits;
};

/// Takes a decimal point or comma, a plus sign, and exponents with e or Fortran's d. "nan", "inf"
/// and overflows give values that are not finite.
std::optional<Number> parse_number(std::string_view cell);

bool has_digit(std::string_view text);

/// Whether a cell seems meant as a number, even if it is damaged or marks a missing value.
bool resembles_number(std::string_view cell);

/// A short, printable form of a cell for a message.
std::string quoted_excerpt(std::string_view cell);

}  // namespace tdesign
