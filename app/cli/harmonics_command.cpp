#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/core/field.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/report/report_text.hpp"
#include "tdesign/designs/io/write_matrix.hpp"

namespace tdesign::cli {
namespace {

std::string condition_text(const HarmonicMatrix& matrix, int order) {
  const auto condition = matrix.condition_number;
  return "the condition number is " +
         (condition ? fmt::format("{:.6g}", *condition) : "above 1e6") +
         (matrix.highest_order < order
              ? fmt::format(", and within 100 up to L = {}", matrix.highest_order)
              : "");
}

/// Adds each shell's own condition number to the report.
void report_shells(const PointSet& set, int order, std::string& text, ReportJson& json) {
  json["shells"] = ReportJson::array();
  for (const Shell& shell : set.shells.size() > 1 ? set.shells : std::vector<Shell>()) {
    std::vector<double> weights;
    weights.reserve(shell.members.size());
    for (const std::size_t j : shell.members)
      weights.push_back(set.weights.empty() ? 1 : set.weights[j]);
    const HarmonicMatrix own =
        harmonic_matrix(members_of(shell, set.points), order, {.weights = weights});
    text += report_line("shell", shell_name(shell.b, shell.length, shell.label) + ": " +
                                     condition_text(own, order));
    json["shells"].push_back(json_of({{"b", field(shell.b)},
                                      {"length", field(shell.length)},
                                      {"label", field(shell.label)},
                                      {"points", field(own.rows)},
                                      {"condition_number", field(own.condition_number)},
                                      {"highest_order", field(own.highest_order)}}));
  }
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
                {"inverse", options.inverse},
                {"smoothing", field(options.smoothing)}};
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
  const Fields extra{{"reading", set.reading},
                     {"output", a.output.empty() ? FieldValue() : a.output}};
  fields.insert(fields.end(), {{"rows", field(matrix.rows)},
                               {"columns", field(matrix.columns)},
                               {"condition_number", field(matrix.condition_number)},
                               {"highest_order", field(matrix.highest_order)}});
  fields.insert(fields.end(), extra.begin(), extra.end());
  ReportJson json = json_of(fields);
  std::string text =
      fmt::format("{}: a {} x {} matrix, for the {} harmonics up to L = {}\n",
                  options.inverse ? "from values to coefficients" : "from coefficients to values",
                  matrix.rows, matrix.columns, convention_names(options.convention), a.order) +
      report_line("condition", condition_text(matrix, a.order) + "; 1 is ideal");
  report_shells(set, a.order, text, json);
  Console(a).report(text + extra_lines(extra), json, set.warnings);
  return status_after_writing();
}

}  // namespace tdesign::cli
