#include "tdesign/designs/io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

double printed_step(const Table& table, std::span<const std::size_t> of_columns) {
  // The median over the fractions: writers drop trailing zeros, and whole numbers are often exact.
  std::array<std::size_t, 256> counts{};
  std::size_t total = 0;
  for (std::size_t row = 0; row < table.rows && total < 100'000; ++row) {
    for (const std::size_t column : of_columns) {
      if (table.at(row, column) == std::floor(table.at(row, column))) continue;
      ++counts[table.digits[row * table.columns + column].place + 128];
      ++total;
    }
  }
  for (std::size_t k = 0, seen = 0; k < counts.size() && total > 0; ++k) {
    seen += counts[k];
    if (2 * seen >= total) return std::pow(10.0, static_cast<double>(k) - 128);
  }
  return 0;
}

/// The step of values that were rounded to some decimals or digits before they were stored with
/// more. It is 0 unless all are that short, and some are too long to have been chosen.
double rounded_step(const Table& table, std::span<const std::size_t> of_columns) {
  const bool single = table.float_bytes == 4;
  std::vector<int> exponents;
  int most_digits = 0, finest = 0;
  for (std::size_t row = 0; row < table.rows; row += table.rows / 1024 + 1) {
    for (const std::size_t column : of_columns) {
      const double value = std::abs(table.at(row, column));
      // Halves and their halves, such as 11.25 degrees, are exact.
      if (!(value < 1e9) || 64 * value == std::floor(64 * value)) continue;
      // Fourteen digits hide the last bits, which scaling by a power of ten may have changed.
      const std::string text = fmt::format("{:.{}e}", value, single ? 6 : 13);
      const std::size_t mark = text.find('e');
      const int digits = std::max(static_cast<int>(text.find_last_not_of("0.", mark - 1)), 1);
      const int exponent = std::stoi(text.substr(mark + 1));
      if (digits > (single ? 5 : 11)) return 0;
      most_digits = std::max(most_digits, digits);
      finest = std::min(finest, exponent - digits + 1);
      exponents.push_back(exponent);
    }
  }
  if (most_digits < 3) return 0;
  std::ranges::sort(exponents);
  return std::pow(10.0, std::max(finest, exponents[exponents.size() / 2] - most_digits + 1));
}

/// Whether the values are floats, to a printed `step`, and use more bits than round numbers would.
bool was_single_precision(const Table& table, std::span<const std::size_t> of_columns,
                          double step) {
  std::size_t telling = 0;
  for (std::size_t row = 0; row < table.rows; row += table.rows / 1024 + 1) {
    for (const std::size_t column : of_columns) {
      const double value = table.at(row, column);
      if (!(std::abs(value) < 1e38)) return false;
      const auto single = static_cast<float>(value);
      const double own_step = table.resolution(row, column, step);
      if (std::abs(value - single) > own_step) return false;
      const bool long_fraction = (std::bit_cast<std::uint32_t>(single) & 0xff) != 0;
      telling += long_fraction && own_step < 1e-10 * std::abs(value) ? 1 : 0;
    }
  }
  return telling >= 3;
}

/// Gives `table` these sides. Its cell k is the cell `source(k)` of `from`.
template <class Source>
void gather(Table& table, const Table& from, std::size_t rows, std::size_t columns,
            const Source& source) {
  const auto taken = [&]<class T>(const std::vector<T>& cells) {
    std::vector<T> result(cells.empty() ? 0 : rows * columns);
    for (std::size_t k = 0; k < result.size(); ++k) result[k] = cells[source(k)];
    return result;
  };
  table.values = taken(from.values);
  table.digits = taken(from.digits);
  table.rows = rows;
  table.columns = columns;
}

}  // namespace

std::vector<double> Table::column(std::size_t index) const {
  std::vector<double> entries(rows);
  for (std::size_t row = 0; row < rows; ++row) entries[row] = at(row, index);
  return entries;
}

double Table::resolution(std::span<const std::size_t> of_columns) const {
  const double printed = digits.empty() ? 0 : printed_step(*this, of_columns);
  const double step = std::max({printed, rounded_step(*this, of_columns), packing_step});
  if (float_bytes > 4 && !was_single_precision(*this, of_columns, printed)) return step;
  double largest = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    for (const std::size_t column : of_columns)
      largest = std::max(largest, std::abs(at(row, column)));
  }
  return std::max(step, largest * (float_bytes == 2 ? 0x1p-11 : 0x1p-24));
}

double Table::resolution(std::size_t row, std::size_t column, double usual) const {
  if (digits.empty() || !digits[row * columns + column].telling) return usual;
  return std::max(usual, std::pow(10.0, digits[row * columns + column].place));
}

void Table::transpose() {
  gather(*this, *this, columns, rows, [&](std::size_t k) { return k % rows * columns + k / rows; });
  row_word = "column";
  lines.clear();
}

void Table::fold(std::size_t width) {
  if (rows % width != 0) {
    throw InputError(fmt::format(
        "{}: the last point is incomplete; {} numbers do not divide into {} for each point",
        where(rows - 1), rows, width));
  }
  if (lines.empty()) row_word = "point";
  rows /= width;
  columns = width;
  for (std::size_t row = 0; row < rows && !lines.empty(); ++row) lines[row] = lines[row * width];
}

void Table::append_column(const Table& vector, const std::string& heading) {
  const std::size_t before = values.size();
  values.insert(values.end(), vector.values.begin(), vector.values.end());
  digits.insert(digits.end(), vector.digits.begin(), vector.digits.end());
  if (digits.size() != values.size()) digits.clear();
  if (columns == 0 && vector.columns == 1 && !vector.lines.empty()) {
    row_word = vector.row_word;
    lines = vector.lines;
  }
  headings.push_back(heading);
  float_bytes = std::min(float_bytes, vector.float_bytes);
  packing_step = std::max(packing_step, vector.packing_step);
  has_fill = has_fill || vector.has_fill;
  gather(*this, *this, vector.values.size(), columns + 1, [&](std::size_t k) {
    const std::size_t row = k / (columns + 1);
    return k % (columns + 1) == columns ? before + row : k - row;
  });
}

void Table::keep_columns(const std::vector<std::size_t>& numbers) {
  std::vector<std::string> names;
  for (const std::size_t number : numbers) {
    if (number < 1 || number > columns)
      throw InputError(
          fmt::format("{} has columns 1 to {}, and no column {}", file, columns, number));
    if (headings.size() == columns) names.push_back(headings[number - 1]);
  }
  headings = std::move(names);
  const std::size_t width = numbers.size();
  gather(*this, *this, rows, width,
         [&](std::size_t k) { return k / width * columns + numbers[k % width] - 1; });
}

Table Table::only(std::size_t index) const {
  Table one({0, 0, {}, float_bytes, packing_step, has_fill}, file);
  gather(one, *this, rows, 1, [&](std::size_t row) { return row * columns + index; });
  one.row_word = row_word;
  one.lines = lines;
  return one;
}

void Table::repeat(std::size_t each, std::size_t whole) {
  const std::size_t count = values.size();
  gather(*this, *this, count * each * whole, 1, [&](std::size_t k) { return k / each % count; });
  lines.clear();
}

void Table::scale(double factor) {
  repeat(1, 1);
  packing_step = factor * resolution(std::array<std::size_t, 1>{0});
  digits.clear();
  for (double& value : values) value *= factor;
}

void Table::keep_rows(const std::function<bool(std::size_t)>& wanted) {
  std::vector<std::size_t> kept;
  std::vector<std::uint32_t> numbers;
  for (std::size_t row = 0; row < rows; ++row) {
    if (!wanted(row)) continue;
    if (!loudspeakers.empty()) loudspeakers[kept.size()] = loudspeakers[row];
    kept.push_back(row);
    numbers.push_back(number_of(row));
  }
  loudspeakers.resize(std::min(loudspeakers.size(), kept.size()));
  lines = std::move(numbers);
  gather(*this, *this, kept.size(), columns,
         [&](std::size_t k) { return kept[k / columns] * columns + k % columns; });
}

bool counts_in_ones(std::span<const double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] != values[0] + static_cast<double>(k)) return false;
  }
  return !values.empty() && are_whole(values.first(1)) && (values.size() > 2 || values[0] <= 1);
}

}  // namespace tdesign
