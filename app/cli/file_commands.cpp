// verify, weights, export and plot: the commands that start from a file.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/io/files/input_file.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/symmetry/images.hpp"
#include "tdesign/designs/verify/judge.hpp"

namespace tdesign::cli {
namespace {

Design verified_input(const Arguments& a, SigmaMode sigma, std::string& reading) {
  PointSet set = read_input(a);
  VerifyOptions options = verify_options(set, a.degree);
  options.tolerance = a.tolerance.value_or(default_tolerance);
  options.sigma = sigma;
  Report report = verify(set.points, options);
  if (a.command == Command::export_points && report.verdict == Verdict::not_a_design && a.degree) {
    options.degree = set.degree;
    report = verify(set.points, options);
    const std::string warning = fmt::format("degree {} does not hold, so the file records {}",
                                            *a.degree, degree_of({.report = report}));
    Console(a).warn({warning});
    set.warnings.push_back(warning);
  }
  reading = set.reading;
  return to_design(std::move(set), std::move(report));
}

bool is_mendable(const Report& report) {
  return report.verdict != Verdict::design && !trivial_degree(report) &&
         (report.verdict == Verdict::approximate || report.explained_by_rounding() == true);
}

}  // namespace

PointSet read_input(const Arguments& a) {
  PointSet set = read(a.input, a.reading);
  Console(a).warn(set.warnings, input_name(a.input));
  return set;
}

int status_after_writing() { return noted_signal() != 0 ? exit_signal + noted_signal() : 0; }

void report_on_rounded(Design& design, const std::string& output, const WriteOptions& writing) {
  if (!writing.digits) return;
  // Text with the same columns has the same digits, and can be read back from memory.
  WriteOptions as_text = writing;
  as_text.format = Format::text;
  if (output_format(output, writing) == Format::json)
    as_text.columns = ColumnConvention::parse("azimuth-elevation");
  const PointSet set = read_from_memory(write_to_memory("text", design, as_text), output,
                                        {.columns = as_text.columns.value_or(ColumnConvention{}),
                                         .normalise = true,
                                         .weighted = true});
  VerifyOptions options = verify_options(set, design.report.degree);
  options.tolerance = design.report.tolerance;
  options.sigma = design.report.sigma_min ? SigmaMode::automatic : SigmaMode::skip;
  options.explain = false;
  if (design.shells.empty()) options.shells.clear();
  design.report = verify(set.points, options);
  if (design.is_rule && !design.report.weighted)
    describe_weights(weights_with_sum(design, 4 * std::numbers::pi), design.report);
}

Fields orbit_fields(const Design& design, const WriteOptions& writing) {
  if (!writing.orbits) return {};
  const Design folded = one_of_each_orbit(design, writing.symmetry);
  const std::size_t rows = folded.points.size();
  return {{"rows", static_cast<std::int64_t>(rows)},
          {"written", fmt::format("{} row{}, one for each orbit of {} symmetry", rows,
                                  rows == 1 ? "" : "s", folded.rows.value().symmetry)}};
}

std::string reading_flags(const ReadOptions& reading) {
  std::string flags;
  if (reading.columns) flags += " --columns " + reading.columns->name();
  if (!reading.dataset.empty()) flags += " --dataset " + shell_word(reading.dataset);
  if (reading.skip_empty) flags += " --skip-empty";
  if (reading.axes) flags += " --axes";
  if (reading.equal_weights) flags += " --equal-weights";
  if (reading.expand) flags += " --expand " + symmetry_names(*reading.expand);
  return reading.normalise ? flags + " --normalise" : flags;
}

std::string refine_command(const std::string& file, int degree, const ReadOptions& reading) {
  // A file named like a start, or like an option, needs its folder.
  const bool bare =
      file != "-" && (file.starts_with('-') || std::ranges::count(start_names.names, file) > 0);
  return fmt::format("tdesign generate -t {}{} --start {}{} -o refined.h5", degree,
                     reading.weighted ? " --weighted" : "", shell_word(bare ? "./" + file : file),
                     reading_flags(reading));
}

int run_verify(const Arguments& a) {
  std::string reading;
  Design design = verified_input(a, a.sigma, reading);
  design.run.reset();
  const Report& report = design.report;
  FieldValue refine;
  ReadOptions flags = a.reading;
  flags.weighted = flags.weighted && design.is_rule;
  if (is_mendable(report)) refine = refine_command(a.input, report.degree, flags);
  Console(a).report(design, {{"reading", reading}, {"refine", refine}});
  return report.verdict == Verdict::design ? 0 : exit_no_design;
}

int run_weights(const Arguments& a) {
  if (!a.output.empty()) check_output(a.output, a.writing);
  PointSet set = read_input(a);
  const Console console(a);
  ProgressLine line(!a.quiet);
  const auto show = [&](const Progress& progress) {
    line.show(progress);
    return true;
  };
  Design rule;
  try {
    rule = exact_weights(set.points, {.degree = a.degree.value_or(0),
                                      .tolerance = a.tolerance.value_or(default_tolerance),
                                      .progress = show,
                                      .coordinate_error = set.coordinate_error,
                                      .max_gain = a.weighting.max_gain});
  } catch (const NoWeightsError& error) {
    line.clear();
    if (a.json) {
      print(json_text(json_of({{"degree", std::int64_t{a.degree.value_or(0)}},
                               {"points", static_cast<std::int64_t>(set.points.size())},
                               {"highest_degree", std::int64_t{error.highest_degree}}})));
    }
    print_error(error.what());
    return exit_no_design;
  }
  line.clear();
  copy_labels(set, rule);
  if (are_unequal(set.weights)) rule.warnings.emplace_back("the given weights are replaced");
  defer_signals();
  if (!a.output.empty()) {
    write(a.output, rule, a.writing);
    std::ranges::copy(write_warnings(a.output, rule, a.writing), std::back_inserter(rule.warnings));
    report_on_rounded(rule, a.output, a.writing);
  }
  console.warn(rule.warnings);
  rule.warnings.insert(rule.warnings.begin(), set.warnings.begin(), set.warnings.end());
  Fields extra = a.output.empty() ? Fields() : orbit_fields(rule, a.writing);
  extra.insert(extra.end(),
               {{"reading", set.reading}, {"output", a.output.empty() ? FieldValue() : a.output}});
  console.report(rule, extra);
  return status_after_writing();
}

int run_export(const Arguments& a) {
  const Format format = check_output(a.output, a.writing);
  std::string reading;
  Design design;
  if (file_format(format).holds_report) {
    design =
        verified_input(a, format == Format::hdf5 ? SigmaMode::automatic : SigmaMode::skip, reading);
  } else {
    if (a.degree) Console(a).warn({"-t is ignored: this format does not record a degree"});
    PointSet set = read_input(a);
    reading = set.reading;
    design = to_design(std::move(set));
  }

  defer_signals();
  write(a.output, design, a.writing);
  const std::vector<std::string> warnings = write_warnings(a.output, design, a.writing);
  Console(a).warn(warnings);
  design.warnings.insert(design.warnings.end(), warnings.begin(), warnings.end());
  Console(a).wrote(design, reading, orbit_fields(design, a.writing));
  return status_after_writing();
}

int run_plot(const Arguments& a) {
  check_plot_output(a.output, a.writing.force);
  std::string reading;
  const Design design = verified_input(a, SigmaMode::skip, reading);
  defer_signals();
  plot(a.output, design, std::filesystem::path(input_name(a.input)).filename().string(),
       a.writing.force);
  Console(a).wrote(design, reading);
  return status_after_writing();
}

}  // namespace tdesign::cli
