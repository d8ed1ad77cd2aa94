#include "tdesign/designs/write.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/symmetry/images.hpp"

#include <algorithm>
#include <numbers>

namespace tdesign {
namespace {

[[noreturn]] void refuse_bare_name(const std::filesystem::path& path) {
  throw InputError(path.string() +
                   spelled(" has no extension to choose a format by; add one, or give `--format`"));
}

WriteOptions with_implied_weights(const Design& design, WriteOptions options) {
  if (!options.weights &&
      (options.weighted || options.orbits || design.is_rule || are_unequal(design.weights)))
    options.weights = WeightSum::four_pi;
  return options;
}

bool has_own_channels(const Design& design) {
  std::int64_t place = 0;
  return std::ranges::any_of(design.rows ? design.rows->loudspeakers : design.loudspeakers,
                             [&](const Loudspeaker& speaker) {
                               return speaker.channel != ++place || speaker.gain != 1 ||
                                      speaker.radius != 1;
                             });
}

bool has_b_values(const Design& design) {
  return ShellMarks(design.shells, design.points.size()).are_b_values;
}

bool is_fsl(Format format) { return format == Format::bvec || format == Format::bval; }

/// Whether the format has a place for the design's imaginary loudspeakers, or its rows with b = 0.
bool keeps_idle_rows(Format format, const Design& design) {
  if (design.idle_rows.empty() || file_format(format).holds_report) return false;
  return design.idle_rows.front().loudspeaker
             ? format == Format::json && design.loudspeakers.size() == design.points.size()
             : format != Format::json && has_b_values(design);
}

/// The rows of the file, in which the idle ones stand in their places with a weight of zero.
Design with_idle_rows(const Design& design) {
  const std::vector<double> weights = weights_with_sum(design, 4 * std::numbers::pi);
  const ShellMarks marks(design.shells, design.points.size());
  Design all{.rows = design.rows};
  Shell b_values{.b = 0};
  const auto add = [&](Vec3 direction, double weight, double b,
                       std::optional<Loudspeaker> speaker) {
    b_values.members.push_back(all.points.size());
    b_values.b_values.push_back(b);
    all.points.push_back(direction);
    all.weights.push_back(weight);
    if (speaker) all.loudspeakers.push_back(*speaker);
  };
  auto idle = design.idle_rows.begin();
  for (std::size_t j = 0; j <= design.points.size(); ++j) {
    const bool at_end = j == design.points.size();
    for (; idle != design.idle_rows.end() && (idle->place <= j || at_end); ++idle)
      add(idle->direction, 0, idle->b, idle->loudspeaker);
    if (at_end) break;
    add(design.points[j], weights[j], marks.are_b_values ? marks.values[j] : 0,
        j < design.loudspeakers.size() ? std::optional(design.loudspeakers[j]) : std::nullopt);
  }
  if (marks.are_b_values) all.shells = {std::move(b_values)};
  return all;
}

void check_writable_as(Format format, const Design& design) {
  check_unit_vectors(design.points);
  if (file_format(format).holds_report &&
      (design.report.points != design.points.size() ||
       (are_unequal(design.weights) && !design.report.weighted))) {
    throw InputError(std::string(file_format(format).title) +
                     " output needs the report that verify() gives for its points and weights");
  }
}

void write_as(Format format, OutputFile& file, const Design& design, const WriteOptions& given,
              const std::string& name) {
  const WriteOptions options = with_implied_weights(design, given);
  const Design folded = options.orbits ? one_of_each_orbit(design, options.symmetry) : Design();
  const Design& rows = options.orbits ? folded : design;
  const auto write_rows = file_format(format).write;
  if (keeps_idle_rows(format, rows)) return write_rows(file, with_idle_rows(rows), options, name);
  write_rows(file, rows, options, name);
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

void check_room(const std::filesystem::path& path, const WriteOptions& options, bool weights,
                bool b_values) {
  const Format format = output_format(path, options);
  if (is_fsl(format) && weights) {
    throw InputError(
        spelled("FSL's files have no room for unequal weights; choose another format, or export "
                "the bare points with `--equal-weights`"));
  }
  if (format == Format::bval && !b_values) throw InputError("the points have no b-values to write");
  if (std::error_code unknown; format == Format::bvec && !b_values && !is_stream(path) &&
                               std::filesystem::exists(bval_beside(path), unknown)) {
    throw InputError(bval_beside(path).string() +
                     " would pass for the b-values of these points, which have none; remove it, or "
                     "choose another name");
  }
}

std::vector<std::string> write_warnings(const std::filesystem::path& path, const Design& design,
                                        const WriteOptions& options) {
  const Format format = output_format(path, options);
  const FileFormat& chosen = file_format(format);
  const Design folded = options.orbits ? one_of_each_orbit(design, options.symmetry) : Design();
  const Design& rows = options.orbits ? folded : design;
  std::vector<std::string> warnings;
  if (chosen.warn != nullptr) warnings = chosen.warn(rows);
  if (format == Format::bvec && !has_b_values(rows)) {
    warnings.emplace_back("no bval file is written, since the points have no b-values");
  } else if (!ShellMarks(design.shells, design.points.size()).values.empty() &&
             (format == Format::json || rows.shells.empty() ||
              (format == Format::bvec && is_stream(path)))) {
    warnings.emplace_back("the shells' b-values or labels are not written");
  }
  if (!design.idle_rows.empty() && !keeps_idle_rows(format, rows)) {
    warnings.emplace_back(design.idle_rows.front().loudspeaker
                              ? "the imaginary loudspeakers are not written"
                              : "the rows with b = 0 are not written");
  }
  if (options.symmetry && !options.orbits)
    warnings.push_back(spelled("`--symmetry` is ignored: it only chooses the group of `--orbits`"));
  if ((format != Format::json || rows.loudspeakers.empty()) && has_own_channels(design))
    warnings.emplace_back("the loudspeakers' channel numbers, gains and radii are not written");
  return warnings;
}

void write(const std::filesystem::path& path, const Design& design, const WriteOptions& options) {
  const Format format = output_format(path, options);
  check_writable_as(format, design);
  check_room(path, options, are_unequal(design.weights), has_b_values(design));
  OutputFile file(path, options.force, options.owner_only);
  const std::string name =
      is_stream(path) && !path.has_extension() ? "design" : path.stem().string();
  write_as(format, file, design, options, name);
  if (format == Format::bvec && !is_stream(path) && has_b_values(design)) {
    OutputFile b_values(bval_beside(path), options.force, options.owner_only);
    write_as(Format::bval, b_values, design, options, name);
    b_values.commit();
  }
  file.commit();
}

std::string write_to_memory(const std::string& name, const Design& design,
                            const WriteOptions& options) {
  const std::filesystem::path path(name);
  if (!options.format && !path.has_extension()) refuse_bare_name(path);
  const Format format = output_format(path, options);
  check_writable_as(format, design);
  check_room("-", {.format = format}, are_unequal(design.weights), has_b_values(design));
  std::string bytes;
  OutputFile file(bytes);
  write_as(format, file, design, options, path.stem().string());
  return bytes;
}

}  // namespace tdesign
