#include "tdesign/designs/read.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {
namespace {

/// The group that a file of orbits names in its comment.
std::optional<Symmetry> named_group(Source& source, const FileFormat& format) {
  if (format.evidence == Evidence::own_signature ||
      format.evidence == Evidence::container_signature)
    return std::nullopt;
  const std::string_view head = std::string_view(source.text()).substr(0, 1 << 14);
  const std::size_t at = head.find(orbit_marker);
  if (at == std::string_view::npos) return std::nullopt;
  const std::string name = lower_case(head.substr(at + orbit_marker.size(), 16));
  try {
    return symmetry_names.parse(
        name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789")));
  } catch (const std::invalid_argument& error) {
    throw InputError(source.name() + " holds orbits: " + error.what());
  }
}

PointSet read_source(Source& source, ReadOptions options) {
  const FileFormat& format = recognise(source);
  if (const auto group = named_group(source, format); group && options.expand != Symmetry::none) {
    if (options.expand.value_or(options.axes ? Symmetry::antipodal : *group) != *group) {
      throw InputError(
          message("{} holds the orbits of {} symmetry, and is expanded by that group; `--expand "
                  "none` takes its bare rows",
                  source.name(), symmetry_names(*group)));
    }
    if (!options.axes) options.expand = group;
  }
  PointSet set = format.read(source, options);
  if (options.rotations && set.rotations.empty())
    throw InputError(source.name() + " holds points on the sphere, and no rotations");
  return set;
}

}  // namespace

PointSet read(const std::filesystem::path& path, const ReadOptions& options) {
  Source source(path);
  return read_source(source, options);
}

PointSet read_from_memory(std::string bytes, const std::string& name, const ReadOptions& options) {
  Source source(std::move(bytes), name);
  return read_source(source, options);
}

PointSet read_from_array(std::span<const double> values, std::size_t columns, bool single_precision,
                         const ReadOptions& options) {
  const std::string name = "the argument";
  const std::array shape{columns == 0 ? 0 : values.size() / columns, columns};
  check_point_shape(shape, name, options);
  Array array = allocate_array(shape, name);
  std::copy_n(values.begin(), array.values.size(), array.values.begin());
  array.float_bytes = single_precision ? 4 : 8;
  return interpret(Table(std::move(array), name), options);
}

void set_weights(PointSet& set, std::vector<double> weights, bool single_precision) {
  check_weights(weights, set.orbit_sizes.empty() ? set.points.size() : set.orbit_sizes.size());
  const std::size_t count = weights.size();
  take_weights(Table({count, 1, std::move(weights), single_precision ? 4U : 8U}, "the weights"),
               "the list", set);
}

void set_b_values(PointSet& set, std::span<const double> b_values) {
  if (b_values.size() != set.points.size() || !are_b_values("bvals", b_values))
    throw InputError("each point needs a b-value, and none may be negative");
  set.shells = shells_by_b(b_values);
}

VerifyOptions verify_options(const PointSet& set, std::optional<int> degree) {
  return {.degree = degree ? degree : set.degree,
          .coordinate_error = set.coordinate_error,
          .weights = set.weights,

          .weight_error = set.weight_error,
          .explain = true,
          .shells = set.shells};
}

Design to_design(PointSet set, Report report) {
  const bool is_rule = are_unequal(set.weights);
  if (!is_rule) set.weights.clear();
  return {.points = std::move(set.points),
          .report = std::move(report),
          .run = std::move(set.run),
          .history = std::move(set.history),
          .warnings = std::move(set.warnings),
          .weights = std::move(set.weights),
          .is_rule = is_rule,
          .loudspeakers = std::move(set.loudspeakers),
          .shells = std::move(set.shells),
          .rows = std::move(set.rows),
          .idle_rows = std::move(set.idle_rows)};
}

void copy_labels(const PointSet& set, Design& design) {
  design.loudspeakers = set.loudspeakers;
  design.shells = set.shells;
  design.rows = set.rows;
  design.idle_rows = set.idle_rows;
}

}  // namespace tdesign
