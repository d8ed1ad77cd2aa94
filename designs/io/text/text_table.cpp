#include "tdesign/designs/io/text/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/encoding.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/labels.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

using Cells = std::vector<std::string_view>;

std::size_t count_numbers(const Cells& cells) {
  return std::ranges::count_if(cells,
                               [](std::string_view c) { return parse_number(c).has_value(); });
}

std::size_t count_filled(const Cells& cells) {
  return cells.size() - std::ranges::count(cells, std::string_view());
}

bool all_whole(const Cells& cells) {
  return std::ranges::all_of(cells, [](std::string_view cell) {
    return cell.find_first_not_of("+-0123456789") == std::string_view::npos;
  });
}

/// Whether a cell has a decimal comma where others have points, or the other way round.
bool has_other_mark(const Cells& cells, std::string_view cell) {
  const char other = cell.find(',') == std::string_view::npos ? ',' : '.';
  return std::ranges::any_of(cells,
                             [&](auto c) { return c.find(other) != c.npos && parse_number(c); });
}

/// The separator under which the first lines hold most numbers.
char detect_separator(LineReader lines) {
  constexpr std::string_view separators = " ;,";
  std::array<std::size_t, 3> scores{}, amid_text{};
  bool one_decimal_comma = false;
  Cells cells;
  for (int seen = 0; seen < 64;) {
    const auto line = lines.next();
    if (!line) break;
    const std::string_view head = line->content.substr(0, 4096);
    const auto before = scores;
    for (std::size_t k = 0; k < scores.size(); ++k) {
      split_cells(head, separators[k], cells);
      const std::size_t numbers = count_numbers(cells);
      if (cells.size() > 1 && 2 * numbers > count_filled(cells)) scores[k] += numbers;
      if (numbers > 1) amid_text[k] += numbers;
    }
    // "0,8506" alone on a line is one number: no angle has that many whole digits.
    one_decimal_comma =
        one_decimal_comma || (cells.size() == 2 && cells[1].size() > 4 && parse_number(head));
    seen += scores != before || parse_number(head) ? 1 : 0;
  }
  if (std::ranges::max(scores) == 0) scores = amid_text;
  const char best = separators[std::ranges::max_element(scores) - scores.begin()];
  return best == ',' && one_decimal_comma ? ' ' : best;
}

class TextParser {
 public:
  TextParser(std::string_view text, const std::string& file, std::uint32_t lines_before)
      : lines_(text, file, lines_before), separator_(detect_separator(lines_)), table_({}, file) {
    table_.row_word = "line";
  }

  Table parse() {
    std::optional<Line> line = read_preamble();
    if (!line) refuse_without_data();
    adopt_layout();
    check_titles();
    add_row(*line);
    add_rows();
    check_counts();
    return std::move(table_);
  }

  bool has_rows() const { return table_.rows > 1 && width_ > 1; }

 private:
  [[noreturn]] void fail(std::uint32_t line, const std::string& problem) const {
    throw InputError(fmt::format("{}, line {}: {}", table_.file, line, problem));
  }

  [[noreturn]] void refuse_cell(std::uint32_t line, std::string_view cell) const {
    fail(line, cell.empty() ? "a value is missing" : quoted_excerpt(cell) + " is not a number");
  }

  std::optional<Line> next_filled() {
    for (auto line = lines_.next(); line; line = lines_.next()) {
      split_cells(line->content, separator_, cells_);
      if (!cells_.empty()) return line;
    }
    return std::nullopt;
  }

  /// A header may declare a column of labels or other text, which is left out.
  bool is_ignored(std::size_t column) const {
    if (names_.size() < cells_.size()) return false;
    const Heading heading = parse_heading(names_[column]);
    return heading.role == Role::other &&
           !(heading.may_be_b && cells_[column].find_first_of("123456789") == 0);
  }

  bool is_data() const {
    std::size_t numbers = 0;
    for (std::size_t c = 0; c < cells_.size(); ++c) {
      const bool number = parse_number(cells_[c]).has_value();
      if (!number && !cells_[c].empty() && !is_ignored(c)) return false;
      numbers += number ? 1 : 0;
    }
    return numbers >= (names_.size() >= cells_.size() && numbers < count_filled(cells_) ? 2 : 1);
  }

  /// A line of whole numbers that is narrower than the next row, or that gives the table's shape.
  bool is_count_line() const {
    if (!all_whole(cells_) || cells_.size() > 2) return false;
    LineReader ahead = lines_;
    Cells next;
    for (auto line = ahead.next(); line && line->number < lines_.lines_read() + 1000;
         line = ahead.next()) {
      split_cells(line->content, separator_, next);
      if (count_numbers(next) < 2) continue;
      return next.size() > cells_.size();
    }
    return false;
  }

  /// A line of units may stand under the header.
  bool take_units() {
    bool found = false;
    for (std::size_t c = 0; c < std::min(cells_.size(), names_.size()); ++c) {
      const Heading name = parse_heading(names_[c]), unit = parse_heading(cells_[c]);
      if (!is_angle(name.role) || name.degrees || !unit.degrees || count_numbers(cells_) > 0)
        continue;
      names_[c] += *unit.degrees ? "_deg" : "_rad";
      found = true;
    }
    return found;
  }

  /// Reads comments, titles, counts and the header; returns the first row.
  std::optional<Line> read_preamble() {
    bool commented_header = true;
    for (auto line = lines_.next(); line; line = lines_.next()) {
      split_cells(line->content, separator_, cells_);
      if (cells_.empty()) {
        if (auto names = headings_in(line->comment); !names.empty() && commented_header)
          names_ = std::move(names);
      } else if (!is_data()) {
        // A long run of labelled rows need not be searched for a header.
        const bool labelled = titles_.size() > 100 && count_numbers(cells_) > 1;
        if (auto names = headings_in(labelled ? "" : line->content); !names.empty()) {
          names_ = std::move(names);
          commented_header = false;
          header_line_ = line->number;
        } else if (labelled || !take_units()) {
          titles_.push_back(*line);
        }
      } else if (counts_.size() < 4 && is_count_line()) {
        for (const auto cell : cells_)
          counts_.push_back(parse_number(cell).value_or(Number{}).value);
        count_line_ = line->number;
      } else {
        return line;
      }
    }
    return std::nullopt;
  }

  [[noreturn]] void refuse_without_data() {
    for (const Line& title : titles_) {
      split_cells(title.content, separator_, cells_);
      if (std::ranges::any_of(cells_, resembles_number) ||
          (has_digit(title.content) && has_stray_byte(title.content)))
        refuse_first_text(title, cells_);
    }
    throw InputError(table_.file + " has no rows of numbers");
  }

  [[noreturn]] void refuse_first_text(const Line& line, const Cells& cells) const {
    const auto is_text = [](auto cell) { return !cell.empty() && !parse_number(cell); };
    for (const std::size_t c : used_) {
      if (c < cells.size() && c != label_column_ && is_text(cells[c]))
        refuse_cell(line.number, cells[c]);
    }
    const auto text = std::ranges::find_if(cells, is_text);
    refuse_cell(line.number, text == cells.end() || !used_.empty() ? "" : *text);
  }

  /// Takes the columns from the first row.
  void adopt_layout() {
    width_ = cells_.size();
    for (std::size_t c = 0; c < width_; ++c) {
      const bool named = c < names_.size() && names_.size() >= width_;
      // Columns to the left of the table may be empty throughout.
      const bool margin = cells_[c].empty() && used_.empty() && (!named || is_ignored(c));
      if (margin) ++margin_;
      const bool text = !parse_number(cells_[c]) && is_ignored(c);
      if (text && !margin && !label_column_ && parse_heading(names_[c]).names_sets)
        label_column_ = c;
      if (margin || (text && c != label_column_)) continue;
      used_.push_back(c);
      if (named) table_.headings.push_back(names_[c]);
    }
    if (table_.headings.empty() ||
        std::ranges::any_of(
            names_.begin() + static_cast<std::ptrdiff_t>(std::min(width_, names_.size())),
            names_.end(),
            [](const auto& name) { return parse_heading(name).role != Role::other; })) {
      table_.headings = names_;
    }
    table_.columns = used_.size();
    free_tail_ = names_.size() >= width_ && table_.headings.size() == used_.size();
  }

  /// A damaged first row must not pass for a title.
  void check_titles() const {
    Cells cells;
    for (const Line& title : titles_) {
      split_cells(title.content, separator_, cells);
      const std::size_t numbers = std::ranges::count_if(cells, resembles_number);
      const bool fractions = std::ranges::any_of(
          cells, [](auto cell) { return resembles_number(cell) && !all_whole({cell}); });
      const bool row_like = cells.size() == width_ && numbers + 1 >= used_.size() && numbers > 0;
      const bool mostly_numbers = 2 * numbers > count_filled(cells);
      // Fortran prints stars for a number that does not fit.
      const auto is_meant = [](auto cell) {
        return has_digit(cell) || cell.find_first_not_of("*?") == cell.npos;
      };
      const bool under_header = title.number > header_line_ && has_digit(title.content);
      const auto is_meant_at = [&](std::size_t c) { return is_meant(cells[c]); };
      if (under_header ||
          (cells.size() == width_ && width_ > 1 && std::ranges::all_of(used_, is_meant_at)) ||
          (fractions && mostly_numbers) ||
          (row_like && (fractions || mostly_numbers || all_whole(cells_) || !names_.empty()))) {
        refuse_first_text(title, cells);
      }
    }
  }

  void add_row(const Line& line) {
    const bool fits = free_tail_ ? cells_.size() > used_.back() && cells_.size() <= names_.size()
                                 : cells_.size() == width_;
    if (!fits) {
      if (!free_tail_ && cells_.size() > width_ && !parse_number(cells_.back()))
        refuse_cell(line.number, cells_.back());
      if (count_numbers(cells_) < count_filled(cells_)) refuse_first_text(line, cells_);
      fail(line.number, fmt::format("found {} values where line {} has {}", cells_.size(),
                                    table_.lines.front(), width_));
    }
    for (std::size_t c = 0; c < margin_ && !free_tail_; ++c) {
      if (!cells_[c].empty()) fail(table_.lines.front(), "a value is missing");
    }
    for (const std::size_t c : used_) {
      const auto number =
          c == label_column_
              ? Number{labels_.try_emplace(cells_[c], labels_.size() + 1).first->second}
              : parse_number(cells_[c]);
      if (!number) refuse_cell(line.number, cells_[c]);
      if (number->digits.place == -3 && has_other_mark(cells_, cells_[c]))
        fail(line.number,
             quoted_excerpt(cells_[c]) + " may have a thousands separator; take that out");
      if (cells_[c].ends_with("\xc2\xb0")) table_.has_degree_signs = true;
      table_.values.push_back(number->value);
      table_.digits.push_back(number->digits);
    }
    // The file may have been cut within its last number, so its shortness excuses no error.
    if (!line.terminated) table_.digits.back().telling = false;
    table_.lines.push_back(line.number);
    if (++table_.rows > static_cast<std::size_t>(max_points) * (used_.size() == 1 ? 3 : 1)) {
      fail(line.number, fmt::format("the file exceeds the limit of {} points", max_points));
    }
  }

  void add_rows() {
    // A guess from the first lines, which spares most of the copying.
    const std::string_view head = lines_.rest().substr(0, 1 << 16);
    const std::size_t rows =
        2 + std::ranges::count(head, '\n') * (lines_.rest().size() / 60'000 + 1);
    const std::size_t values = std::min(rows * table_.columns, lines_.rest().size() / 2);
    table_.values.reserve(values);
    table_.digits.reserve(values);
    while (const auto line = next_filled()) add_row(*line);
  }

  void check_counts() {
    const auto rows = static_cast<double>(table_.rows),
               columns = static_cast<double>(table_.columns);
    const auto& first = table_.values;
    // A count that is as wide as a row has been taken for one.
    if (table_.columns == 1
            ? rows > 1 &&
                  (3 * first[0] == rows - 1 || (first[0] == rows - 1 && table_.rows % 3 == 1))
            : table_.columns == 2 && rows > 3 && first[0] == rows - 1 && first[1] == 2)
      return table_.keep_rows([](std::size_t row) { return row > 0; });
    const auto matches = [&](double count) {
      return count == rows || (rows <= 4 && count == columns);
    };
    if (!counts_.empty() && std::ranges::none_of(counts_, matches)) {
      fail(count_line_,
           fmt::format("this is neither a whole row nor the number of rows, which is {}; "
                       "the file may be truncated",
                       table_.rows));
    }
  }

  LineReader lines_;
  char separator_;
  Table table_;
  Cells cells_;
  std::vector<std::string> names_;
  std::vector<Line> titles_;
  std::vector<double> counts_;
  std::uint32_t count_line_ = 0, header_line_ = UINT32_MAX;
  std::size_t width_ = 0, margin_ = 0;  ///< Cells in a row, and empty ones at its start.
  std::vector<std::size_t> used_;       ///< The cells that hold numbers.
  bool free_tail_ = false;              ///< A header names every cell, so text cells may be empty.
  std::optional<std::size_t> label_column_;  ///< Its words name sets, which are numbered from 1.
  std::map<std::string_view, double> labels_;
};

}  // namespace

Table parse_text(std::string_view text, const std::string& file, std::uint32_t lines_before) {
  TextParser parser(text, file, lines_before);
  try {
    return parser.parse();
  } catch (const InputError&) {
    auto plain = parser.has_rows() ? std::nullopt : without_labels(text, file);
    if (!plain) plain = without_preface(text, file);
    if (!plain) throw;
    return TextParser(*plain, file, lines_before).parse();
  }
}

std::vector<Table> counted_blocks(std::string_view text, const std::string& file) try {
  std::vector<Table> blocks;
  LineReader lines(text, file), start = lines;
  const char separator = detect_separator(lines);
  Cells cells;
  for (std::size_t width = SIZE_MAX, counts = 0; !start.rest().empty();) {
    const LineReader here = lines;
    const auto line = lines.next();
    split_cells(line ? line->content : "", separator, cells);
    if (line && cells.empty()) continue;
    const bool count =
        cells.size() < std::min<std::size_t>(std::exchange(width, cells.size()), 3) &&
        all_whole(cells);
    if (line && (!count || counts++ == 0)) continue;
    Table& block = blocks.emplace_back(
        parse_text(start.rest().substr(0, start.rest().size() - here.rest().size()), file,
                   start.lines_read()));
    if (block.headings.empty() && block.columns == blocks[0].columns)
      block.headings = blocks[0].headings;
    start = here;
  }
  return blocks;
} catch (const InputError&) {
  return {};
}

}  // namespace tdesign
