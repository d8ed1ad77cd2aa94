#include "result_files.hpp"

#include <fmt/format.h>

#include "tdesign/designs/io/containers/containers.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/lib/machine/program.hpp"

namespace tdesign::cli {
namespace {

namespace fs = std::filesystem;

std::string default_name(const Arguments& a, int degree, const std::string& count) {
  return fmt::format("design-t{}-N{}.{}", degree, count,
                     file_format(a.writing.format.value_or(Format::hdf5)).names.front());
}

/// `start` + `ending`, with as much of the start's last part as a file name can hold.
std::string fitted_name(const fs::path& start, const std::string& ending) {
  const std::size_t room = longest_file_name(start.parent_path()) - ending.size();
  std::string name = start.filename().string();
  if (name.size() > room) {
    std::size_t end = room;
    while (end > 0 && (name[end] & 0xc0) == 0x80) --end;  // Not within a UTF-8 character.
    name.resize(end);
  }
  return (start.parent_path() / (name + ending)).string();
}

/// `start` + `mark` + `extension`, numbered if that is taken. A shortened name may be another
/// output's, and is never replaced.
std::string free_name(const std::string& start, const std::string& mark,
                      const std::string& extension, bool replace) {
  std::string name = fitted_name(start, mark + extension);
  replace = replace && fs::path(name) == start + mark + extension;
  std::error_code unknown;
  for (int k = 2; !replace && fs::exists(name, unknown); ++k)
    name = fitted_name(start, fmt::format("{}-{}{}", mark, k, extension));
  return name;
}

bool same_file(const fs::path& a, const fs::path& b) {
  return !a.empty() && !b.empty() &&
         fs::weakly_canonical(fs::absolute(a)) == fs::weakly_canonical(fs::absolute(b));
}

/// Work that took long must not be lost with its disk.
void write_or_rescue(const std::string& path, const Design& design, const WriteOptions& options) {
  try {
    write(path, design, options);
  } catch (const FileError& error) {
    if (design.run.value_or(Run{}).seconds < 1) throw;
    std::string rescue;
    try {
      rescue = free_name(
          (fs::temp_directory_path() / fmt::format("tdesign-rescued-{}", process_id())).string(),
          "", ".h5", false);
      write(rescue, design, {.owner_only = true});
    } catch (const std::exception&) {
      throw FileError(error.what(), error.code);
    }
    throw FileError(fmt::format("{}; the points were saved to {} instead", error.what(), rescue),
                    error.code);
  }
}

}  // namespace

void check_outputs(const Arguments& a, const GenerateOptions& resolved, bool b_values) {
  WriteOptions writing = a.writing;
  // The default name of a search is not known yet; it will step aside for an existing file.
  writing.force = writing.force || (a.output.empty() && !resolved.points);
  const std::string output =
      a.output.empty()
          ? default_name(a, resolved.degree, std::to_string(resolved.points.value_or(0)))
          : a.output;
  check_room(output, writing, resolved.weighted, b_values);
  check_output(output, writing);
  const fs::path& checkpoint = resolved.checkpoint;
  if (checkpoint.empty()) return;
  if (is_standard_output(checkpoint) || same_file(checkpoint, output))
    throw InputError("the checkpoint needs a file of its own, apart from the output");
  check_writable(checkpoint, a.writing.force || same_file(checkpoint, resolved.resume));
}

ResultFiles::ResultFiles(const Arguments& arguments, const Design& design)
    : arguments_(arguments),
      design_(design),
      degree_(design.report.degree),
      unchecked_run_(design.run.value_or(Run{})) {}

std::string ResultFiles::partial_name() const {
  const std::string& output = arguments_.output;
  return free_name(output.empty() || is_stream(output)
                       ? default_name(arguments_, degree_, std::to_string(design_.points.size()))
                       : output,
                   ".partial", ".h5", arguments_.writing.force);
}

std::string ResultFiles::save_unchecked() noexcept try {
  if (!unchecked_file_.empty()) return unchecked_file_;
  const std::string name = partial_name();
  OutputFile output(name, arguments_.writing.force, true);
  output.append(unchecked_hdf5_image(design_, degree_, unchecked_run_));
  output.commit();
  return unchecked_file_ = name;
} catch (const std::exception&) {
  return {};  // The later write meets the same fault, and reports it.
}

std::string ResultFiles::save_success() {
  const fs::path usual = default_name(arguments_, degree_, std::to_string(design_.points.size()));
  std::string name = arguments_.output.empty()
                         ? free_name(usual.stem().string(), "", usual.extension().string(),
                                     arguments_.writing.force)
                         : arguments_.output;
  write_or_rescue(name, design_, arguments_.writing);
  if (std::error_code ignored; !unchecked_file_.empty()) fs::remove(unchecked_file_, ignored);
  return name;
}

std::string ResultFiles::save_failure() {
  std::string name = unchecked_file_.empty() ? partial_name() : unchecked_file_;
  write_or_rescue(
      name, design_,
      {.force = arguments_.writing.force || !unchecked_file_.empty(), .owner_only = true});
  return name;
}

}  // namespace tdesign::cli
