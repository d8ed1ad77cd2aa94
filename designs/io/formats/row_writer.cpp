#include "tdesign/designs/io/formats/row_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {

std::vector<double> weights_of(const Design& design, WeightSum sum) {
  return weights_with_sum(design, sum == WeightSum::one ? 1 : 4 * std::numbers::pi);
}

int degree_of(const Design& design) {
  return design.report.weighted ? design.report.weighted->degree : design.report.degree;
}

void require_cartesian(const WriteOptions& options) {
  if (options.columns.value_or(ColumnConvention{}).count() != 3)
    throw InputError(
        spelled("this format always holds x y z; leave out `--as`, or choose another format"));
}

RowWriter::RowWriter(OutputFile& file, const Design& design, const WriteOptions& options)
    : file_(file),
      design_(design),
      options_(options),
      columns_(options.columns.value_or(ColumnConvention{})),
      headings_(columns_.headings()) {
  if (options.weights) headings_.emplace_back("weight");
}

std::string RowWriter::number(double value) const {
  if (value == 0 && std::signbit(value)) return "-0.0";  // "-0" would be an integer in C and JSON.
  return options_.digits ? fmt::format("{:.{}g}", value, *options_.digits) : fmt::to_string(value);
}

void RowWriter::put_row(std::span<const double> row, std::string_view separator) {
  for (std::size_t k = 0; k < row.size(); ++k)
    buffer_.append(k > 0 ? separator : "").append(number(row[k]));
}

void RowWriter::write(const std::function<void(std::size_t, std::span<const double>)>& visit,
                      std::string_view ending) {
  std::vector<double> weights;
  if (options_.weights) weights = weights_of(design_, *options_.weights);
  std::array<double, 4> row{};
  for (std::size_t i = 0; i < design_.points.size(); ++i) {
    std::ranges::copy(columns_.from_point(design_.points[i]), row.begin());
    if (!weights.empty()) row[columns_.count()] = weights[i];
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
