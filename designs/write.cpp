#include "tdesign/designs/write.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/shell_marks.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/images.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"

#include <algorithm>

namespace tdesign {
namespace {

[[noreturn]] void refuse_bare_name(const std::filesystem::path& path) {
  throw InputError(path.string() +
                   spelled(" has no extension to choose a format by; add one, or give `--format`"));
}

WriteOptions with_implied_weights(const Design& design, WriteOptions options) {
  if (!options.weights && (options.weighted || options.orbits || design.is_rule))
    options.weights = WeightSum::four_pi;
  return options;
}

bool has_own_channels(const Design& design) {
  std::int64_t place = 0;
  return std::ranges::any_of(
      design.rows ? design.rows->loudspeakers : design.loudspeakers,
      [&](const Loudspeaker& speaker) { return speaker.channel != ++place || speaker.gain != 1; });
}

bool has_b_values(const Design& design) {
  return ShellMarks(design.shells, design.points.size()).are_b_values;
}

void check_writable_as(Format format, const Design& design) {
  check_unit_vectors(design.points);
  if (file_format(format).holds_report && (design.report.points != design.points.size() ||
                                           (!design.weights.empty() && !design.report.weighted &&
                                            !WeightStatistics(design.weights).equal()))) {
    throw InputError(std::string(file_format(format).title) +
                     " output needs the report that verify() gives for its points and weights");
  }
}

void write_as(Format format, OutputFile& file, const Design& rows, const WriteOptions& options,
              const std::string& name) {
  file_format(format).write(file, rows, with_implied_weights(rows, options), name);
}

}  // namespace

Format parse_format(std::string_view name) {
  if (const auto format = find_format(name)) return *format;
  throw InputError("unknown output format '" + std::string(name) +
                   spelled("'; the extension or `--format` must be one of ") + format_extensions());
}

Format output_format(const std::filesystem::path& path, const WriteOptions& o) {
  const std::string extension = path.extension().string();
  if (!o.format && extension.empty() && !is_stream(path)) {
    check_writable(path, true);
    refuse_bare_name(path);
  }
  const Format format = o.format            ? *o.format
                        : extension.empty() ? Format::text
                                            : parse_format(extension.substr(1));
  if (o.digits && (*o.digits < 1 || *o.digits > 17))
    throw InputError(spelled("`--digits` must be from 1 to 17"));
  const FileFormat& chosen = file_format(format);
  if (o.digits && !chosen.takes_digits)
    throw InputError(spelled("`--digits` applies only to text formats"));
  if (o.orbits && chosen.holds_report)
    throw InputError(message(
        "`--orbits` needs text, CSV, .npy, JSON, C or bvec: a {} file vouches for a whole set",
        chosen.title));
  if (chosen.check != nullptr) chosen.check(o);
  return format;
}

Format check_output(const std::filesystem::path& path, const WriteOptions& options) {
  const Format format = output_format(path, options);
  check_writable(path, options.force);
  if (format == Format::bvec && !is_stream(path)) check_writable(bval_beside(path), options.force);
  return format;
}

std::vector<std::string> write_warnings(const std::filesystem::path& path, const Design& design,
                                        const WriteOptions& options) {
  const Format format = output_format(path, options);
  const FileFormat& chosen = file_format(format);
  const Design folded = options.orbits ? one_of_each_orbit(design, options.symmetry) : Design();
  const Design& rows = options.orbits ? folded : design;
  std::vector<std::string> warnings;
  if (chosen.warn != nullptr) warnings = chosen.warn(rows);
  const bool fsl = format == Format::bvec || format == Format::bval;
  if (fsl && !rows.weights.empty() && !WeightStatistics(rows.weights).equal()) {
    warnings.emplace_back("the unequal weights are not written: FSL's files have no room for them");
  } else if (!fsl && !design.weights.empty() && !chosen.holds_report &&
             !with_implied_weights(design, options).weights) {
    warnings.emplace_back(spelled("the unequal weights are not written; `--weighted` keeps them"));
  }
  if (format == Format::bvec && !has_b_values(rows)) {
    warnings.emplace_back("no bval file is written, since the points have no b-values");
    if (std::error_code unknown; std::filesystem::exists(bval_beside(path), unknown))
      warnings.back() += "; " + bval_beside(path).string() + " is that of other points";
  } else if (!ShellMarks(design.shells, design.points.size()).values.empty() &&
             (format == Format::json || rows.shells.empty() ||
              (format == Format::bvec && is_stream(path)))) {
    warnings.emplace_back("the shells' b-values or labels are not written");
  }
  if (options.symmetry && !options.orbits)
    warnings.push_back(spelled("`--symmetry` is ignored: it only chooses the group of `--orbits`"));
  if ((format != Format::json || rows.loudspeakers.empty()) && has_own_channels(design))
    warnings.emplace_back("the loudspeakers' channel numbers and gains are not written");
  return warnings;
}

void write(const std::filesystem::path& path, const Design& design, const WriteOptions& options) {
  const Format format = output_format(path, options);
  check_writable_as(format, design);
  OutputFile file(path, options.force);
  const std::string name =
      is_stream(path) && !path.has_extension() ? "design" : path.stem().string();
  const Design folded = options.orbits ? one_of_each_orbit(design, options.symmetry) : Design();
  const Design& rows = options.orbits ? folded : design;
  write_as(format, file, rows, options, name);
  if (format == Format::bvec && !is_stream(path)) {
    // Opening it also refuses a file of other b-values, which would pass for this one's.
    OutputFile b_values(bval_beside(path), options.force);
    if (has_b_values(rows)) {
      write_as(Format::bval, b_values, rows, options, name);
      b_values.commit();
    }
  }
  file.commit();
}

std::string write_to_memory(const std::string& name, const Design& design,
                            const WriteOptions& options) {
  const std::filesystem::path path(name);
  if (!options.format && !path.has_extension()) refuse_bare_name(path);
  const Format format = output_format(path, options);
  check_writable_as(format, design);
  std::string bytes;
  OutputFile file(bytes);
  write_as(format, file, options.orbits ? one_of_each_orbit(design, options.symmetry) : design,
           options, path.stem().string());
  return bytes;
}

}  // namespace tdesign
