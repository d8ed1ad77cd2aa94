#include "tdesign/designs/write.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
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

Format checked_format(const std::filesystem::path& path, const WriteOptions& o) {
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
    throw InputError(
        message("`--orbits` needs text, CSV, .npy, JSON or C: a {} file vouches for a whole set",
                chosen.title));
  if (chosen.check != nullptr) chosen.check(o);
  return format;
}

WriteOptions with_implied_weights(const Design& design, WriteOptions options) {
  if (!options.weights && (options.weighted || options.orbits || design.is_rule))
    options.weights = WeightSum::four_pi;
  return options;
}

bool has_own_channels(const Design& design) {
  std::int64_t place = 0;
  return std::ranges::any_of(design.loudspeakers, [&](const Loudspeaker& speaker) {
    return speaker.channel != ++place || speaker.gain != 1;
  });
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

void write_as(Format format, OutputFile& file, const Design& design, const WriteOptions& options,
              const std::string& name) {
  const auto put = [&](const Design& rows) {
    file_format(format).write(file, rows, with_implied_weights(rows, options), name);
  };
  options.orbits ? put(one_of_each_orbit(design, options.symmetry)) : put(design);
}

}  // namespace

Format parse_format(std::string_view name) {
  if (const auto format = find_format(name)) return *format;
  throw InputError("unknown output format '" + std::string(name) +
                   spelled("'; the extension or `--format` must be one of ") + format_extensions());
}

Format check_output(const std::filesystem::path& path, const WriteOptions& options) {
  const Format format = checked_format(path, options);
  check_writable(path, options.force);
  return format;
}

std::vector<std::string> write_warnings(const std::filesystem::path& path, const Design& design,
                                        const WriteOptions& options) {
  const Format format = checked_format(path, options);
  const FileFormat& chosen = file_format(format);
  std::vector<std::string> warnings;
  if (chosen.warn != nullptr)
    warnings = options.orbits ? chosen.warn(one_of_each_orbit(design, options.symmetry))
                              : chosen.warn(design);
  if (!design.weights.empty() && !chosen.holds_report &&
      !with_implied_weights(design, options).weights)
    warnings.emplace_back(spelled("the unequal weights are not written; `--weighted` keeps them"));
  if (options.symmetry && !options.orbits)
    warnings.push_back(spelled("`--symmetry` is ignored: it only chooses the group of `--orbits`"));
  if (format != Format::json && has_own_channels(design))
    warnings.emplace_back("the loudspeakers' channel numbers and gains are not written");
  return warnings;
}

void write(const std::filesystem::path& path, const Design& design, const WriteOptions& options) {
  const Format format = checked_format(path, options);
  check_writable_as(format, design);
  OutputFile file(path, options.force);
  const std::string name =
      is_stream(path) && !path.has_extension() ? "design" : path.stem().string();
  write_as(format, file, design, options, name);
  file.commit();
}

std::string write_to_memory(const std::string& name, const Design& design,
                            const WriteOptions& options) {
  const std::filesystem::path path(name);
  if (!options.format && !path.has_extension()) refuse_bare_name(path);
  const Format format = checked_format(path, options);
  check_writable_as(format, design);
  std::string bytes;
  OutputFile file(bytes);
  write_as(format, file, design, options, path.stem().string());
  return bytes;
}

}  // namespace tdesign
