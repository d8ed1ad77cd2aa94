#include "tdesign/designs/read.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {
namespace {

/// A file that `--orbits` has written names its group, but is expanded only on request.
PointSet read_source(Source& source, const ReadOptions& options) {
  PointSet set = recognise(source).read(source, options);
  if (options.rotations && set.rotations.empty())
    throw InputError(source.name() + " holds points on the sphere, and no rotations");
  const std::size_t at = source.head().find(orbit_marker);
  if (at == std::string_view::npos) return set;
  std::string_view group = source.head().substr(at + orbit_marker.size(), 16);
  group = group.substr(0, group.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789"));
  if (group != (set.rows ? set.rows->symmetry : "none")) {
    set.warnings.push_back(message(
        "the file says that each row stands for its orbit; read it with `--expand {}`", group));
  }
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
  check_point_shape(shape, name, options.rotations.has_value());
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
          .weighted_degree = degree ? degree : set.weighted_degree,
          .weight_error = set.weight_error,
          .explain = true,
          .shells = set.shells};
}

Design to_design(PointSet set, Report report) {
  const bool is_rule = set.weighted_degree && !set.weights.empty();
  return {.points = std::move(set.points),
          .report = std::move(report),
          .run = std::move(set.run),
          .history = std::move(set.history),
          .warnings = std::move(set.warnings),
          .weights = std::move(set.weights),
          .is_rule = is_rule,
          .loudspeakers = std::move(set.loudspeakers),
          .shells = std::move(set.shells),
          .rows = std::move(set.rows)};
}

void copy_labels(const PointSet& set, Design& design) {
  design.loudspeakers = set.loudspeakers;
  design.shells = set.shells;
  design.rows = set.rows;
}

}  // namespace tdesign
