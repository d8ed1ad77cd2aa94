#include "tdesign/designs/io/text/text_lines.hpp"

#include <fmt/format.h>

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// A spreadsheet's mark for a failed formula, which must not pass for a comment.
bool starts_with_error_value(std::string_view text) {
  constexpr std::string_view marks[] = {"#N/A", "#NUM!", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?"};
  return std::ranges::any_of(marks, [&](std::string_view mark) { return text.starts_with(mark); });
}

bool starts_comment(std::string_view text, std::size_t at) {
  const char c = text[at];
  if (c != '#' && c != '%' && c != '!' && c != '/') return false;
  const std::string_view rest = text.substr(at);
  if (at > 0 && !is_blank(text[at - 1])) return c == '#' && is_digit(text[at - 1]);
  // "#,x,y,z" is a header whose first column is the index.
  if (rest.starts_with("#,") || rest.starts_with("#;")) return false;
  return c == '/' ? rest.starts_with("//") : !starts_with_error_value(rest);
}

/// A quoted cell may hold a line break. If the quote at `at` opens no such cell, this returns `at`.
std::size_t end_of_quoted_cell(std::string_view text, std::size_t at) {
  constexpr std::string_view borders = ",;\t\r\n";
  if (at > 0 && borders.find(text[at - 1]) == borders.npos) return at;
  std::size_t end = text.find('"', at + 1);
  while (end != text.npos && text.substr(end).starts_with("\"\"")) end = text.find('"', end + 2);
  return end - at < 1000 && end < text.size() &&
                 (end + 1 == text.size() || borders.find(text[end + 1]) != borders.npos)
             ? end
             : at;
}

std::string_view unquoted(std::string_view cell) {
  cell = trimmed(cell);
  const bool quoted =
      cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'');
  return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

}  // namespace

std::optional<Line> LineReader::next() {
  if (rest_.empty()) return std::nullopt;
  std::size_t end = 0, comment = std::string_view::npos;
  for (; end < rest_.size(); ++end) {
    const char c = rest_[end];
    if (c > '/' || c == '.' || c == '-' || c == ' ') continue;
    if (c == '\n' || c == '\r') break;
    if (c == '"' && comment == std::string_view::npos) end = end_of_quoted_cell(rest_, end);
    if (comment == std::string_view::npos && starts_comment(rest_, end)) comment = end;
  }
  Line line{trimmed(rest_.substr(0, std::min(end, comment))), {}, ++number_, end < rest_.size()};
  if (line.content.find('"') != std::string_view::npos)
    number_ += std::ranges::count(line.content, '\n');
  if (end > max_line_bytes) {
    throw InputError(
        fmt::format("{}, line {}: the line is longer than the limit of 256 MiB", *file_, number_));
  }
  if (comment < end) {
    line.comment = rest_.substr(comment, end - comment);
    line.comment.remove_prefix(
        std::min(line.comment.find_first_not_of("#%!/"), line.comment.size()));
  }
  rest_.remove_prefix(
      std::min(rest_.size(), end + (rest_.substr(end).starts_with("\r\n") ? 2 : 1)));
  return line;
}

void split_cells(std::string_view text, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  if (text.ends_with(';')) text.remove_suffix(1);  // As in a MATLAB matrix.
  for (std::size_t at = 0; at < text.size(); ++at) {
    while (separator == ' ' && at < text.size() && is_blank(text[at])) ++at;
    const std::size_t begin = at;
    for (bool quoted = false; at < text.size(); ++at) {
      const char c = text[at];
      if (c > ',' && c != ';') continue;
      if (c == '"') quoted = !quoted;
      if (!quoted && (separator == ' ' ? is_blank(c) : c == separator)) break;
    }
    cells.push_back(unquoted(text.substr(begin, at - begin)));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<Number> parse_number(std::string_view cell) {
  if (cell.ends_with("\xc2\xb0")) cell.remove_suffix(2);  // A degree sign.
  if (cell.starts_with('+') && !cell.starts_with("+-")) cell.remove_prefix(1);
  std::size_t at = cell.starts_with('-') ? 1 : 0;
  long significant = 0, decimals = 0, exponent = 0;
  const auto skip_digits = [&] {
    const std::size_t begin = at;
    while (significant == 0 && at < cell.size() && cell[at] == '0') ++at;
    const std::size_t first = at;
    while (at < cell.size() && is_digit(cell[at])) ++at;
    significant += static_cast<long>(at - first);
    return static_cast<long>(at - begin);
  };
  skip_digits();
  const std::size_t point = at;
  const bool comma = at < cell.size() && cell[at] == ',';
  if (comma || (at < cell.size() && cell[at] == '.')) {
    ++at;
    decimals = skip_digits();
    if (comma && decimals == 0) return std::nullopt;
  }
  const bool fortran = at < cell.size() && (cell[at] == 'd' || cell[at] == 'D');
  if (at + 1 < cell.size()) {
    std::from_chars(cell.data() + at + (cell[at + 1] == '+' ? 2 : 1), cell.data() + cell.size(),
                    exponent);
    exponent = std::clamp(exponent, -100'000L, 100'000L);
  }

  std::string standard;
  if (comma || fortran) {
    standard = cell;
    if (comma) standard[point] = '.';
    if (fortran) standard[at] = 'e';
  }
  if (!standard.empty()) cell = standard;
  double value = 0;
  const auto [end, error] = fast_float::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (end != cell.data() + cell.size() || error == std::errc::invalid_argument) return std::nullopt;
  if (error == std::errc::result_out_of_range)
    value = exponent - decimals + significant < 0 ? 0 : HUGE_VAL;
  const auto place = static_cast<std::int8_t>(std::clamp(exponent - decimals, -127L, 127L));
  return Number{value, {place, significant >= 3 && decimals > 0}};
}

bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_digit); }

bool resembles_number(std::string_view cell) {
  if (parse_number(cell) || starts_with_error_value(cell)) return true;
  if (cell == "NA" || cell == "N/A" || cell == "null" || cell == "NULL" || cell == "None")
    return true;
  const auto numeric =
      std::ranges::count_if(cell, [](char c) { return is_digit(c) || c == '.' || c == '-'; });
  return cell.find_first_of(".,") != std::string_view::npos && has_digit(cell) &&
         std::ranges::count(cell, '.') < 3 &&
         4 * static_cast<std::size_t>(numeric) >= 3 * cell.size();
}

std::string quoted_excerpt(std::string_view cell) {
  std::string text(cell.substr(0, 40));
  std::ranges::replace_if(
      text, [](char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + text + (cell.size() > 40 ? "...'" : "'") +
         (has_stray_byte(cell) ? ", which is not UTF-8 text," : "");
}

}  // namespace tdesign
