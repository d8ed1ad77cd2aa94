#include "tdesign/designs/io/formats/row_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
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

RowWriter::RowWriter(OutputFile& file, std::span<const double> matrix, std::size_t width,
                     const WriteOptions& options)
    : file_(file),
      options_(options),
      count_(matrix.size() / width),
      row_([=](std::size_t i) { return matrix.subspan(i * width, width); }) {}

RowWriter::RowWriter(OutputFile& file, const Design& design, const WriteOptions& options)
    : file_(file), options_(options), count_(design.points.size()) {
  const ColumnConvention columns = options.columns.value_or(ColumnConvention{});
  NamedVectors vectors = vectors_of(design, options.weights);
  headings_ = columns.headings();
  for (const auto& [name, values] : vectors) {
    if (headings_.emplace_back(name).ends_with('s')) headings_.back().pop_back();
  }
  if (options.orbits && design.rows) orbit_group_ = design.rows->symmetry;
  row_ = [&design, columns, extra = std::move(vectors),
          row = std::array<double, 5>()](std::size_t i) mutable {
    std::ranges::copy(columns.from_point(design.points[i]), row.begin());
    for (std::size_t k = 0; k < extra.size(); ++k) row.at(columns.count() + k) = extra[k].second[i];
    return std::span<const double>(row).first(columns.count() + extra.size());
  };
}

std::string RowWriter::orbit_note(std::string_view before, std::string_view after) const {
  return orbit_group_.empty() ? ""
                              : fmt::format("{}{}{}{}", before, orbit_marker, orbit_group_, after);
}

void RowWriter::write(const std::function<void(std::size_t, std::span<const double>)>& visit,
                      std::string_view ending) {
  for (std::size_t i = 0; i < count_; ++i) {
    visit(i, row_(i));
    if (buffer_.size() > 1 << 20) file_.append(std::exchange(buffer_, {}));
  }
  file_.append(buffer_.append(ending));
}

void RowWriter::write(RowStyle style, std::string_view ending) {
  const auto put_row = [&](std::size_t /*i*/, std::span<const double> row) {
    if (style.separator.empty())
      return put({reinterpret_cast<const char*>(row.data()), row.size_bytes()});
    for (std::size_t k = 0; k < row.size(); ++k)
      buffer_.append(k == 0 ? style.before : style.separator).append(number(row[k]));
    put(style.after);
  };
  write(put_row, ending);
}

}  // namespace tdesign
