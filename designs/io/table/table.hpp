#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/io/table/array.hpp"

namespace tdesign {

/// Numbers as a file holds them, before they are understood as points.
struct Table : Array {
  /// How a number was written.
  struct Digits {
    std::int8_t place = 0;  ///< The power of ten of the last digit.
    bool telling = false;   ///< False for a number too short to show a precision, such as 0.5.
  };

  Table(Array array, std::string name) : Array(std::move(array)), file(std::move(name)) {}

  double at(std::size_t row, std::size_t column) const { return values[row * columns + column]; }

  std::vector<double> column(std::size_t index) const;

  std::size_t number_of(std::size_t row) const { return lines.empty() ? row + 1 : lines[row]; }

  /// Such as "line 7" and "points.txt, line 7", for messages.
  std::string place(std::size_t row) const {
    return row_word + " " + std::to_string(number_of(row));
  }
  std::string where(std::size_t row) const { return file + ", " + place(row); }

  /// The usual spacing of the values that these columns' digits can express, or that single
  /// precision can if they have passed through it; 0 for exact values.
  double resolution(std::span<const std::size_t> of_columns) const;

  /// The same for one number, which may have been written with fewer digits than is `usual`.
  double resolution(std::size_t row, std::size_t column, double usual) const;

  /// Swaps rows and columns.
  void transpose();

  /// Regroups a single column into rows of `width`. Throws InputError if some are left over.
  void fold(std::size_t width);

  /// Adds the values of a table, which are as many as there are rows.
  void append_column(const Table& vector, const std::string& heading);

  /// Keeps these columns, which count from 1, in this order. Throws InputError if one is missing.
  void keep_columns(const std::vector<std::size_t>& numbers);

  /// One column, with its lines and digits, and no heading.
  Table only(std::size_t index) const;

  /// Makes it one column, which has each value `each` times running, and all that `whole` times.
  void repeat(std::size_t each, std::size_t whole);

  /// Scales a table of one row or column, and its rounding with it.
  void scale(double factor);

  /// Keeps the rows for which this holds. Messages still give their numbers in the file.
  void keep_rows(const std::function<bool(std::size_t row)>& wanted);

  std::string file;
  std::string row_word = "row";       ///< What `where` calls a row.
  std::vector<std::string> headings;  ///< Empty, or the names in the file's header.
  std::vector<std::uint32_t> lines;   ///< Each row's number, if that is not its position.
  std::vector<Digits> digits;         ///< For each value of a text file.
  std::string heading_source = "the header";
  std::vector<Loudspeaker> loudspeakers;  ///< For each row of an IEM layout.
  std::vector<IdleRow> idle_rows;
  bool has_degree_signs = false;
  std::vector<std::string> warnings;
};

/// Rounding to a step leaves a uniform error, and double precision some scatter at any step.
inline double deviation_of(double step) { return std::max(step / std::sqrt(12.0), 2e-16); }

inline bool are_whole(std::span<const double> values) {
  return std::ranges::all_of(values, [](double v) { return v == std::floor(v); });
}

/// Whether the values count the rows in steps of one, as an index does.
bool counts_in_ones(std::span<const double> values);

}  // namespace tdesign
