#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "result_files.hpp"
#include "signals.hpp"
#include "tdesign/designs/io/files/input_file.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/harmonics/team.hpp"

namespace tdesign::cli {
namespace {

/// The options that the library does not see, because they name files. The result may be passed on,
/// so it must not show the user's folders.
std::string file_options(const Arguments& a) {
  std::string text;
  const auto add = [&](const char* flag, const std::filesystem::path& file) {
    if (!file.empty()) text += flag + shell_word(file.filename().string());
  };
  add(" --start ", a.start_file);
  add(" --keep ", a.keep_file);
  add(" --resume ", a.generating.resume);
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
  extra.emplace_back("output", output);
  if (design.report.verdict == Verdict::approximate) {
    extra.emplace_back("refine", is_stream(output)
                                     ? FieldValue()
                                     : refine_command(output, design.report.degree, {}));
  }
  Console(a).report(design, extra);
}

PointSet read_given(const std::string& file, const Arguments& a,
                    std::vector<std::string>& warnings) {
  if (file.empty()) return {};
  PointSet set = read(file, a.reading);
  if (!set.reading.starts_with("xyz")) set.warnings.push_back("read as " + set.reading);
  for (const std::string& warning : set.warnings)
    warnings.push_back(input_name(file) + ": " + warning);
  return set;
}

}  // namespace

GenerateCommand::GenerateCommand(const Arguments& arguments, const Team& team)
    : arguments_(arguments), line_(team.rank() == 0 && !arguments.quiet) {
  GenerateOptions options = arguments.generating;
  options.team = &team;
  options.degree = arguments.degree.value_or(0);
  PointSet start = read_given(arguments.start_file, arguments, warnings_),
           kept = read_given(arguments.keep_file, arguments, warnings_);
  const auto has_b_values = [](const PointSet& set) {
    return !set.shells.empty() && set.shells[0].b;
  };
  const bool b_values = options.resume.empty() && (has_b_values(start) || has_b_values(kept));
  std::ranges::copy(start_from(std::move(kept), std::move(start), options),
                    std::back_inserter(warnings_));
  if (team.rank() == 0) Console(arguments).warn(warnings_);
  if (options.degree == 0 && options.resume.empty())
    throw InputError("-t, the degree, is required; see tdesign generate --help");
  options.progress = [this](const Progress& progress) {
    line_.show(progress);
    return noted_signal() == 0;
  };
  job_ = std::make_unique<Job>(options);
  if (team.rank() != 0) return;
  check_outputs(arguments, job_->options(), b_values);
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
  const Fields orbits = failure ? Fields() : orbit_fields(design, arguments_.writing);
  if (!failure) report_on_rounded(design, output, arguments_.writing);
  Console(arguments_).warn(design.warnings);
  design.warnings.insert(design.warnings.begin(), warnings_.begin(), warnings_.end());
  if (failure) print_error(fmt::format("{}. The best points are in {}", *failure, output));
  show_result(arguments_, design, output, orbits);
  if (!failure) return 0;
  return noted_signal() != 0 ? exit_signal + noted_signal() : exit_no_design;
}

}  // namespace tdesign::cli
