#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "result_files.hpp"
#include "signals.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/io/files/input_file.hpp"
#include "tdesign/designs/io/files/output_file.hpp"

namespace tdesign::cli {
namespace {

/// The options that the library does not see, because they name files.
std::string file_options(const Arguments& a) {
  std::string text;
  if (!a.start_file.empty()) text += " --start " + shell_word(a.start_file);
  if (!a.keep_file.empty()) text += " --keep " + shell_word(a.keep_file);
  if (!a.generating.resume.empty()) text += " --resume " + shell_word(a.generating.resume.string());
  return text + reading_flags(a.reading);
}

/// mpirun and Slurm follow SIGTERM with SIGKILL, so the points do not wait for the checks.
std::optional<std::string> check_with_points_safe(Job& job, Design& design, ResultFiles& files) {
  try {
    const SignalWatcher watcher([&] { files.save_unchecked(); });
    return job.check(design);
  } catch (const std::exception& error) {
    const std::string saved = files.save_unchecked();
    if (saved.empty()) throw;
    throw Error(
        fmt::format("{} during the checks. The points are in {}", message_of(error), saved));
  }
}

void show_result(const Arguments& a, const Design& design, const std::string& output,
                 Fields extra) {
  const Console console(a);
  console.warn(design.warnings);
  extra.emplace_back("output", output);
  if (Standing(design.report).verdict == Verdict::approximate) {
    extra.emplace_back("refine", is_stream(output) ? FieldValue()
                                                   : refine_command(output, design.report.degree,
                                                                    {}, design.is_rule));
  }
  console.report(design, extra);
}

GenerateOptions options_with_files(const Arguments& a, const Team& team) {
  GenerateOptions options = a.generating;
  options.team = &team;
  options.degree = a.degree.value_or(0);
  const auto load = [&](const std::string& file) {
    PointSet set = read(file, a.reading);
    if (!set.reading.starts_with("xyz")) set.warnings.push_back("read as " + set.reading);
    if (!set.weights.empty() && !a.weighted && options.resume.empty())
      set.warnings.emplace_back(ignored_weights);
    if (team.rank() == 0) Console(a).warn(set.warnings, input_name(file));
    return set;
  };
  if (!a.start_file.empty()) {
    PointSet start = load(a.start_file);
    if (!a.degree && options.resume.empty())
      options.degree =
          (a.weighted && start.weighted_degree ? start.weighted_degree : start.degree).value_or(0);
    if (a.weighted) options.start_weights = std::move(start.weights);
    options.start_shells = std::move(start.shells);
    options.start_points = std::move(start.points);
  }
  if (!a.keep_file.empty()) {
    PointSet kept = load(a.keep_file);
    if (!kept.shells.empty() && kept.shells.front().b && team.rank() == 0)
      Console(a).warn({"its b-values are dropped, since the new points have none"},
                      input_name(a.keep_file));
    options.keep = std::move(kept.points);
  }
  if (options.degree == 0 && options.resume.empty())
    throw InputError("-t, the degree, is required; see tdesign generate --help");
  return options;
}

}  // namespace

GenerateCommand::GenerateCommand(const Arguments& arguments, const Team& team)
    : arguments_(arguments), line_(team.rank() == 0 && !arguments.quiet) {
  GenerateOptions options = options_with_files(arguments, team);
  options.progress = [this](const Progress& progress) {
    line_.show(progress);
    return noted_signal() == 0;
  };
  job_ = std::make_unique<Job>(options);
  if (team.rank() != 0) return;
  check_outputs(arguments, job_->options());
  if (arguments.verbose) {
    for (const std::string& stage : job_->stages()) print_error(stage);
  }
  if (const double seconds = job_->expected_seconds(); seconds >= 45 && !arguments.quiet) {
    print_error(fmt::format(
        "this will take roughly {}{}", duration(seconds),
        job_->options().checkpoint.empty() ? "; --checkpoint FILE lets it be resumed" : ""));
  }
}

int GenerateCommand::run() {
  defer_signals();
  Design design = job_->solve();
  if (job_->options().team->rank() != 0) {
    job_->check(design);
    return 0;
  }
  design.run.value().options += file_options(arguments_);
  ResultFiles files(arguments_, design);
  const auto failure = check_with_points_safe(*job_, design, files);
  line_.clear();
  const std::string output = failure ? files.save_failure() : files.save_success();
  if (!failure) {
    for (std::string& warning : write_warnings(output, design, arguments_.writing))
      design.warnings.push_back(std::move(warning));
  }
  show_result(arguments_, design, output,
              failure ? Fields() : orbit_fields(design, arguments_.writing));
  if (!failure) return 0;
  print_error(fmt::format("{}. The best points are in {}", *failure, output));
  return noted_signal() != 0 ? exit_signal + noted_signal() : exit_no_design;
}

}  // namespace tdesign::cli
