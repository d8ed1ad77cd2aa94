#include "tdesign/designs/write.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/hdf5.hpp"
#include "tdesign/designs/io/iem_json.hpp"
#include "tdesign/designs/io/npy.hpp"
#include "tdesign/designs/io/output_file.hpp"
#include "tdesign/designs/base/limits.hpp"

namespace tdesign {
namespace {

using Kind = ColumnConvention::Kind;

double weight_of(WeightSum sum, std::size_t count) {
  return (sum == WeightSum::one ? 1 : 4 * std::numbers::pi) / static_cast<double>(count);
}

/// Letters, digits and single underscores from the file's name, which cannot clash with a keyword.
std::string c_identifier(const std::string& name) {
  std::string identifier = "tdesign_";
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (plain || !identifier.ends_with('_')) identifier += plain ? c : '_';
  }
  return identifier.ends_with('_') ? identifier + "points" : identifier;
}

/// Writes the formats that hold one row for each point.
class RowWriter {
 public:
  RowWriter(OutputFile& file, const Points& points, const ColumnConvention& columns,
            const WriteOptions& options)
      : file_(file),
        points_(points),
        columns_(columns),
        options_(options),
        headings_(columns.headings()) {
    if (options.weights) headings_.emplace_back("weight");
  }

  void text(const char* separator, bool header) {
    if (header) put("{}\n", fmt::join(headings_, separator));
    for_each_row([&](std::size_t /*i*/, std::span<const double> row) {
      put_row(row, separator);
      put("\n");
    });
  }

  void npy() {
    put("{}", npy_header(points_.size(), headings_.size()));
    for_each_row([&](std::size_t /*i*/, std::span<const double> row) {
      buffer_.append(reinterpret_cast<const char*>(row.data()), row.size_bytes());
    });
  }

  void c_array(const std::string& name) {
    const std::string id = c_identifier(name);
    put("/* {} points on the unit sphere, written by tdesign. */\n", points_.size());
    put("#ifndef {0}_included\n#define {0}_included\n\nenum {{ {0}_count = {1} }};\n\n", id,
        points_.size());
    put("static const double {}[{}][{}] = {{\n  /* {} */\n", id, points_.size(), headings_.size(),
        fmt::join(headings_, ", "));
    for_each_row([&](std::size_t /*i*/, std::span<const double> row) {
      put("  {{");
      put_row(row, ", ");
      put("}},\n");
    });
    put("}};\n\n#endif\n");
  }

  void iem_layout(const std::string& name) {
    put("{{\n  \"Name\": {},\n  \"Description\": \"{} points, written by tdesign\",\n",
        json_string(name), points_.size());
    put("  \"LoudspeakerLayout\": {{\n    \"Name\": {},\n    \"Loudspeakers\": [\n",
        json_string(name));
    for_each_row([&](std::size_t i, std::span<const double> row) {
      put(R"(      {{"Azimuth": {}, "Elevation": {}, "Radius": 1.0, "IsImaginary": false, "Channel": {}, "Gain": 1.0)",
          number(row[0]), number(row[1]), i + 1);
      if (options_.weights) put(", \"Weight\": {}", number(row[2]));
      put("}}{}\n", i + 1 < points_.size() ? "," : "");
    });
    put("    ]\n  }}\n}}\n");
  }

  void flush() {
    file_.append(buffer_);
    buffer_.clear();
  }

 private:
  template <class... Arguments>
  void put(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
    buffer_ += fmt::format(pattern, std::forward<Arguments>(arguments)...);
  }

  std::string number(double value) const {
    if (value == 0 && std::signbit(value))
      return "-0.0";  // "-0" would be an integer in C and JSON.
    return options_.digits ? fmt::format("{:.{}g}", value, *options_.digits)
                           : fmt::to_string(value);
  }

  void put_row(std::span<const double> row, const char* separator) {
    for (std::size_t k = 0; k < row.size(); ++k)
      buffer_.append(k > 0 ? separator : "").append(number(row[k]));
  }

  template <class Visit>
  void for_each_row(const Visit& visit) {
    std::array<double, 4> row{};
    for (std::size_t i = 0; i < points_.size(); ++i) {
      std::ranges::copy(columns_.from_point(points_[i]), row.begin());
      if (options_.weights) row[columns_.count()] = weight_of(*options_.weights, points_.size());
      visit(i, std::span(row).first(headings_.size()));
      if (buffer_.size() > 1 << 20) flush();
    }
  }

  OutputFile& file_;
  const Points& points_;
  ColumnConvention columns_;
  const WriteOptions& options_;
  std::vector<std::string> headings_;
  std::string buffer_;
};

std::string hdf5_image(const Design& design) {
  const std::size_t count = design.points.size();
  if (design.report.points != count)
    throw InputError("an HDF5 file needs the report that verify() gives for its points");
  Hdf5Writer file;
  file.set_attributes(fields_of(design));
  file.add_points("points", design.points);
  file.add_vector("weights", std::vector(count, weight_of(WeightSum::four_pi, count)));
  file.add_history(design.history);
  return file.image();
}

Format checked_format(const std::filesystem::path& path, const WriteOptions& o) {
  const std::string extension = path.extension().string();
  if (!o.format && extension.empty() && !is_stream(path)) {
    check_writable(path, true);
    throw InputError(path.string() +
                     " has no extension to choose a format by; add one, or give --format");
  }
  const Format format = o.format            ? *o.format
                        : extension.empty() ? Format::text
                                            : parse_format(extension.substr(1));
  if (o.digits && (*o.digits < 1 || *o.digits > 17))
    throw InputError("--digits must be from 1 to 17");
  if (o.digits && (format == Format::hdf5 || format == Format::npy))
    throw InputError("--digits applies only to text formats");
  if (format == Format::hdf5 &&
      (o.columns.value_or(ColumnConvention{}).kind != Kind::xyz || o.weights == WeightSum::one)) {
    throw InputError(
        "an HDF5 file always holds x y z and weights that add up to 4 pi; choose another format");
  }
  if (format == Format::json && o.columns &&
      (o.columns->kind != Kind::azimuth_elevation || !o.columns->degrees)) {
    throw InputError("an IEM layout always holds azimuth and elevation in degrees; leave out --as");
  }
  return format;
}

}  // namespace

Format parse_format(std::string_view name) {
  using enum Format;
  static const std::map<std::string, Format> formats{
      {"h5", hdf5}, {"hdf5", hdf5}, {"txt", text},  {"dat", text}, {"text", text},
      {"csv", csv}, {"npy", npy},   {"json", json}, {"h", c},      {"c", c}};
  std::string lower(name);
  for (char& letter : lower)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
  const auto found = formats.find(lower);
  if (found == formats.end()) {
    throw InputError(
        fmt::format("unknown output format '{}'; the extension or --format must be h5, hdf5, txt, "
                    "dat, csv, npy, json or h",
                    name));
  }
  return found->second;
}

Format check_output(const std::filesystem::path& path, const WriteOptions& options) {
  const Format format = checked_format(path, options);
  check_writable(path, options.force);
  return format;
}

void write(const std::filesystem::path& path, const Design& design, const WriteOptions& options) {
  const Format format = checked_format(path, options);
  check_unit_vectors(design.points);
  OutputFile file(path, options.force);
  const ColumnConvention columns = format == Format::json
                                       ? ColumnConvention{Kind::azimuth_elevation, true}
                                       : options.columns.value_or(ColumnConvention{});
  RowWriter rows(file, design.points, columns, options);
  const std::string name =
      is_stream(path) && !path.has_extension() ? "design" : path.stem().string();
  switch (format) {
    case Format::hdf5: file.append(hdf5_image(design)); break;
    case Format::text: rows.text(" ", false); break;
    case Format::csv: rows.text(",", true); break;
    case Format::npy: rows.npy(); break;
    case Format::json: rows.iem_layout(name); break;
    case Format::c: rows.c_array(name); break;
  }
  rows.flush();
  file.commit();
}

}  // namespace tdesign
