#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/base/field.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/report/report_text.hpp"
#include "tdesign/designs/write_matrix.hpp"

namespace tdesign::cli {
namespace {

std::string harmonics_text(const Arguments& a, const HarmonicMatrix& matrix, bool weighted) {
  const auto condition = matrix.condition_number;
  return fmt::format(
             "{}: a {} x {} matrix, for the {} harmonics up to L = {}\n",
             a.harmonics.inverse ? "from values to coefficients" : "from coefficients to values",
             matrix.rows, matrix.columns, convention_names(a.harmonics.convention), a.order) +
         report_line(
             "condition",
             condition ? fmt::format("the condition number is {:.6g}, with {} weights; 1 is ideal",
                                     *condition, weighted ? "the file's" : "equal")
                       : "the condition number is above 1e6");
}

}  // namespace

int run_harmonics(const Arguments& a) {
  check_order(a.order, max_matrix_order);
  if (!a.output.empty()) {
    matrix_format(a.output, a.writing);
    check_writable(a.output, a.writing.force);
  }
  const PointSet set = read_input(a);
  HarmonicOptions options = a.harmonics;
  options.weights = set.weights;
  Fields fields{{"points", field(set.points.size())},
                {"order", field(a.order)},
                {"convention", convention_names(options.convention)},
                {"inverse", options.inverse}};
  HarmonicMatrix matrix;
  try {
    matrix = harmonic_matrix(set.points, a.order, options);
  } catch (const UndeterminedError& error) {
    fields.emplace_back("highest_order", field(error.highest_order));
    if (a.json) print(json_text(json_of(fields)));
    print_error(error.what());
    return exit_no_design;
  }
  defer_signals();
  if (!a.output.empty()) write_matrix(a.output, named_matrix(matrix, a.order, options), a.writing);
  const Console console(a);
  std::vector<std::string> warnings = matrix_warnings(matrix);
  console.warn(warnings);
  warnings.insert(warnings.begin(), set.warnings.begin(), set.warnings.end());
  const Fields extra{{"reading", set.reading},
                     {"output", a.output.empty() ? FieldValue() : a.output}};
  fields.insert(fields.end(), {{"rows", field(matrix.rows)},
                               {"columns", field(matrix.columns)},
                               {"condition_number", field(matrix.condition_number)},
                               {"highest_order", field(matrix.highest_order)}});
  fields.insert(fields.end(), extra.begin(), extra.end());
  console.report(harmonics_text(a, matrix, !set.weights.empty()) + extra_lines(extra), fields,
                 warnings);
  return status_after_writing();
}

}  // namespace tdesign::cli
