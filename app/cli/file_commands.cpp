// verify, export and plot: the commands that start from a file.
#include <fmt/core.h>

#include <algorithm>

#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/io/files/input_file.hpp"

namespace tdesign::cli {
namespace {

PointSet read_input(const Arguments& a) {
  PointSet set = read(a.input, a.reading);
  Console(a).warn(set.warnings, input_name(a.input));
  return set;
}

Report verify_input(const Arguments& a, const PointSet& set, SigmaMode sigma) {
  return verify(set.points, {.degree = a.degree ? a.degree : set.degree,
                             .tolerance = a.tolerance.value_or(default_tolerance),
                             .sigma = sigma,
                             .coordinate_error = set.coordinate_error});
}

int status_after_writing() { return noted_signal() != 0 ? exit_signal + noted_signal() : 0; }

}  // namespace

std::string reading_flags(const ReadOptions& reading) {
  std::string flags;
  if (reading.columns) flags += " --columns " + reading.columns->name();
  if (!reading.dataset.empty()) flags += " --dataset " + shell_word(reading.dataset);
  return reading.normalise ? flags + " --normalise" : flags;
}

std::string refine_command(const std::string& file, int degree, const ReadOptions& reading) {
  // A file named like a start, or like an option, needs its folder.
  const bool bare =
      file != "-" && (file.starts_with('-') || std::ranges::count(start_names.names, file) > 0);
  return fmt::format("tdesign generate -t {} --start {}{} -o refined.h5", degree,
                     shell_word(bare ? "./" + file : file), reading_flags(reading));
}

int run_verify(const Arguments& a) {
  const PointSet set = read_input(a);
  const Design design{.report = verify_input(a, set, a.sigma), .warnings = set.warnings};
  const Report& report = design.report;
  const bool mendable =
      report.verdict == Verdict::approximate ||
      (report.verdict == Verdict::not_a_design && report.explained_by_rounding() == true);
  Console(a).report(design, {{"reading", set.reading},
                             {"refine", mendable ? refine_command(a.input, report.degree, a.reading)
                                                 : FieldValue()}});
  return report.verdict == Verdict::design ? 0 : exit_no_design;
}

int run_export(const Arguments& a) {
  const Format format = check_output(a.output, a.writing);
  PointSet set = read_input(a);
  Design design{.run = set.run, .history = std::move(set.history)};
  if (format == Format::hdf5) design.report = verify_input(a, set, SigmaMode::automatic);
  design.points = std::move(set.points);
  defer_signals();
  write(a.output, design, a.writing);
  Console(a).wrote(design.points.size(), set.reading);
  return status_after_writing();
}

int run_plot(const Arguments& a) {
  check_plot_output(a.output, a.writing.force);
  PointSet set = read_input(a);
  Design design{.report = verify_input(a, set, SigmaMode::skip), .history = std::move(set.history)};
  design.points = std::move(set.points);
  defer_signals();
  plot(a.output, design, std::filesystem::path(input_name(a.input)).filename(), a.writing.force);
  Console(a).wrote(design.points.size(), set.reading);
  return status_after_writing();
}

}  // namespace tdesign::cli
