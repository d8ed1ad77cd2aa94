#include "tdesign/designs/io/formats/row_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/shell_marks.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {

NamedVectors vectors_of(const Design& design, std::optional<WeightSum> sum) {
  NamedVectors vectors;
  if (sum)
    vectors.emplace_back(
        "weights", weights_with_sum(design, sum == WeightSum::one ? 1 : 4 * std::numbers::pi));
  if (ShellMarks marks(design.shells, design.points.size()); !marks.values.empty())
    vectors.emplace_back(marks.are_b_values ? "bvals" : "shell", std::move(marks.values));
  return vectors;
}

int degree_of(const Design& design) {
  const Report& r = design.report;
  return r.verdict == Verdict::not_a_design ? r.strength.value_or(0) : r.degree;
}

void require_cartesian(const WriteOptions& options) {
  if (options.columns.value_or(ColumnConvention{}).count() != 3)
    throw InputError(
        spelled("this format always holds x y z; leave out `--as`, or choose another format"));
}

std::string c_identifier(const std::string& name) {
  std::string identifier = "tdesign_";
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (plain || !identifier.ends_with('_')) identifier += plain ? c : '_';
  }
  return identifier.ends_with('_') ? identifier + "points" : identifier;
}

std::string number_text(double value, std::optional<int> digits) {
  if (value == 0 && std::signbit(value)) return "-0.0";  // "-0" would be an integer in C and JSON.
  return digits ? fmt::format("{:.{}g}", value, *digits) : fmt::to_string(value);
}

RowWriter::RowWriter(OutputFile& file, const Design& design, const WriteOptions& options)
    : file_(file),
      design_(design),
      options_(options),
      columns_(options.columns.value_or(ColumnConvention{})),
      vectors_(vectors_of(design, options.weights)),
      headings_(columns_.headings()) {
  for (const auto& [name, values] : vectors_) {
    if (headings_.emplace_back(name).ends_with('s')) headings_.back().pop_back();
  }
}

std::string RowWriter::orbit_note(std::string_view before, std::string_view after) const {
  if (!options_.orbits || !design_.rows) return "";
  return fmt::format("{}{}{}{}", before, orbit_marker, design_.rows->symmetry, after);
}

void RowWriter::put_row(std::span<const double> row, std::string_view separator) {
  for (std::size_t k = 0; k < row.size(); ++k)
    buffer_.append(k > 0 ? separator : "").append(number(row[k]));
}

void RowWriter::write(const std::function<void(std::size_t, std::span<const double>)>& visit,
                      std::string_view ending) {
  std::array<double, 5> row{};
  for (std::size_t i = 0; i < design_.points.size(); ++i) {
    std::ranges::copy(columns_.from_point(design_.points[i]), row.begin());
    for (std::size_t k = 0; k < vectors_.size(); ++k)
      row.at(columns_.count() + k) = vectors_[k].second[i];
    visit(i, std::span(row).first(headings_.size()));
    if (buffer_.size() > 1 << 20) {
      file_.append(buffer_);
      buffer_.clear();
    }
  }
  file_.append(buffer_.append(ending));
  buffer_.clear();
}

void RowWriter::write_lines(std::string_view separator) {
  write([&](std::size_t /*i*/, std::span<const double> row) {
    put_row(row, separator);
    put("\n");
  });
}

}  // namespace tdesign
