#include "tdesign/designs/io/meaning/rows.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/symmetry/images.hpp"
#include "tdesign/lib/machine/strict_arithmetic.hpp"

namespace tdesign {
namespace {

void check_radii(const Table& table, const Radii& radii, bool any_radii, PointSet& set) {
  if (!radii.agree() && (!any_radii || radii.outlying_radius == 0))
    throw InputError(radii.complaint(table));
  if (!radii.agree()) {
    set.warnings.emplace_back("the radii differ; the points were normalised to the unit sphere");
    set.shells = radii.shells();
  } else if (!radii.unit) {
    set.warnings.push_back(fmt::format(
        "the points lie at radius {:.6g} and were normalised to the unit sphere", radii.median));
  }
}

double largest_coordinate(Vec3 p) {
  return std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z)});
}

Vec3 to_unit(Vec3 p) {
  if (std::abs(dot(p, p) - 1) <= 2e-15) return p;
  // Exact scaling keeps the squares in range.
  const int exponent = -std::ilogb(largest_coordinate(p));
  return normalised(
      {std::scalbn(p.x, exponent), std::scalbn(p.y, exponent), std::scalbn(p.z, exponent)});
}

void take_cartesian(const Table& table, const Layout& layout, const ReadOptions& options,
                    std::optional<Table>& b_values, PointSet& set) {
  const auto& c = layout.coordinates;
  const Radii radii(table, c);
  if (b_values && radii.reach_one() && !radii.agree() && radii.outlying_radius > 0 &&
      shells_by_b(b_values->values).size() == 1 &&
      (options.normalise || radii.are_scaled_shells())) {
    // As in MRtrix, a shorter vector lowers the table's one b-value by its squared length.
    const double unit = b_unit(std::ranges::max(b_values->values));
    for (std::size_t row = 0; row < table.rows; ++row)
      b_values->values[row] =
          unit * std::round(b_values->values[row] * std::pow(radii.lengths[row], 2) / unit);
  } else {
    check_radii(table, radii, options.normalise || radii.are_scaled_shells(), set);
  }
  // A scanner's table has its shells in the lengths, which numbers then keep apart.
  for (std::size_t k = 0; k < set.shells.size() && !options.normalise; ++k)
    set.shells[k].label = static_cast<double>(k + 1);
  set.coordinate_error = deviation_of(std::min(radii.resolution / radii.median, 1.0));
  for (std::size_t row = 0; row < table.rows; ++row) {
    const Vec3 p{table.at(row, c[0]), table.at(row, c[1]), table.at(row, c[2])};
    if (!std::isnormal(largest_coordinate(p)) && !set.subnormal_point) set.subnormal_point = row;
    set.points[row] = to_unit(p);
  }
}

void take_angles(const Table& table, const Layout& layout, const ReadOptions& options,
                 PointSet& set) {
  const auto& c = layout.coordinates;
  const ColumnConvention convention = layout.convention;
  const AnglePair angles(table, c[0], c[1]);
  if (const std::size_t row = angles.first_misfit(convention); row < table.rows) {
    throw InputError(fmt::format("{}: the angles {} and {} are out of range for {}; {}",
                                 table.where(row), table.at(row, c[0]), table.at(row, c[1]),
                                 convention.name(), angles.advice_against(convention)));
  }
  if (convention.degrees && table.rows > 3 && !angles.needs_degrees()) {
    set.warnings.push_back(
        message("no angle is above 6.3 degrees; if they are radians, give `--columns {}`",
                ColumnConvention{convention.kind, false}.name()));
  }
  if (layout.radius) {
    for (std::size_t row = 0; row < table.rows; ++row) {
      if (table.at(row, *layout.radius) < 0)
        throw InputError(table.where(row) + ": the radius is negative");
    }
    check_radii(table, Radii(table, std::array{*layout.radius}), options.normalise, set);
  }
  set.coordinate_error = deviation_of(angle_step(table, c, convention.degrees));
  for (std::size_t row = 0; row < table.rows; ++row) {
    set.points[row] = convention.to_point(table.at(row, c[0]), table.at(row, c[1]));
  }
}

void add_images(Table& table, const ReadOptions& options, PointSet& set) {
  if (options.axes && options.expand)
    throw InputError(spelled("give `--axes` or `--expand`, not both"));
  const std::string group = symmetry_names(options.expand.value_or(Symmetry::antipodal));
  const double tolerance = snapping_angle(set.coordinate_error);
  Expansion whole =
      options.expand ? Expansion(*options.expand, set.points, tolerance) : Expansion(set.points);
  if (const auto twice = whole.repeated_orbit(tolerance); twice && set.shells.size() < 2) {
    throw InputError(
        message("{} is an image of point {} under {} symmetry, but `--expand` takes one point of "
                "each orbit",
                table.where(twice->second), twice->first + 1, group));
  }
  // No one means two points to be a fiftieth of the mean spacing apart.
  if (whole.nearest_miss < 0.035 / std::sqrt(static_cast<double>(whole.points.size()))) {
    set.warnings.push_back(fmt::format(
        "{} is {:.1g} off a mirror or an axis, which gives its orbit {} points in close pairs; "
        "check its digits",
        table.place(whole.nearest_row), whole.nearest_miss, whole.sizes[whole.nearest_row]));
  }
  set.rows = {group, std::move(whole.row_of_point), std::exchange(table.loudspeakers, {})};
  add_images_to_shells(*set.rows, set.shells);
  set.points = std::move(whole.points);
  set.orbit_sizes = std::move(whole.sizes);
  set.displacement = whole.displacement;
  set.reading += options.axes ? ", with antipodes" : ", expanded by " + group + " symmetry";
}

void name_repeats(const Table& table, bool angles, PointSet& set) {
  auto pairs = repeated_rows(set.points, table.rows, set.shells);
  // A grid of angles has many rows at each pole.
  std::erase_if(pairs,
                [&](auto pair) { return angles && std::abs(set.points[pair.first].z) == 1; });
  std::string text;
  for (const auto& [first, again] : std::span(pairs).first(std::min<std::size_t>(pairs.size(), 3)))
    text += (text.empty() ? "" : ", ") + table.place(again) + " repeats " + table.place(first);
  if (pairs.size() > 3) text += fmt::format(", and {} more repeat others", pairs.size() - 3);
  if (!text.empty()) set.warnings.push_back(text);
}

/// Sets aside the rows with b = 0, and with `skip` drops them and zero vectors. Returns a warning
/// if a zero vector has taken a part of the weights' sum with it.
std::optional<std::string> settle_void_rows(Rows& rows, const Layout& layout, bool skip) {
  Table& table = rows.table;
  const auto& c = layout.coordinates;
  const auto direction = [&](std::size_t row) {
    return c.size() == 3 ? Vec3{table.at(row, c[0]), table.at(row, c[1]), table.at(row, c[2])}
                         : layout.convention.to_point(table.at(row, c[0]), table.at(row, c[1]));
  };
  const auto is_zero = [&](std::size_t row) { return c.size() == 3 && direction(row) == Vec3{}; };
  const std::optional<Table>& strengths = rows.b_values ? rows.b_values : rows.gradients;
  const double least = rows.b_values ? least_b_value(rows.b_values->values) : 0;
  const auto is_idle = [&](std::size_t row) {
    return strengths && strengths->values[row] <= least;
  };
  std::optional<std::string> loss;
  std::vector<double> rest;
  for (std::size_t row = 0; row < table.rows; ++row) {
    if (!skip && strengths && is_idle(row))
      table.idle_rows.push_back(
          {row - table.idle_rows.size(), direction(row), strengths->values[row]});
    const double weight = rows.weights ? rows.weights->values[row] : 0;
    if (!is_zero(row)) {
      if (rows.weights) rest.push_back(weight);
    } else if (weight != 0 && !loss) {
      loss = fmt::format(
          "{}: a zero vector carries the weight {:g}, so a point of the rule is missing",
          table.where(row), weight);
    }
  }
  if (loss && WeightStatistics(rest).has_usual_sum(1e-4)) loss.reset();
  if (loss && !skip) throw InputError(*loss);
  if (skip || strengths)
    rows.skip([&](std::size_t row) { return is_idle(row) || (skip && is_zero(row)); });
  return loss;
}

}  // namespace

PointSet point_set_of(Rows rows, const Layout& layout, const ReadOptions& options) {
  const auto loss = settle_void_rows(rows, layout, options.skip_empty);
  Table& table = rows.table;
  PointSet set{.points = Points(table.rows), .reading = layout.convention.name()};
  if (!layout.basis.empty()) set.reading += ", " + layout.basis;
  if (layout.convention.count() == 3) {
    take_cartesian(table, layout, options, rows.b_values, set);
  } else {
    take_angles(table, layout, options, set);
  }
  if (const auto& marks = rows.b_values ? rows.b_values : rows.labels) {
    auto shells = (rows.b_values ? shells_by_b : shells_by_label)(marks->values);
    if (shells.size() > 1 || (set.shells.empty() && rows.b_values)) set.shells = std::move(shells);
  }
  if (options.axes || options.expand) add_images(table, options, set);
  if (rows.weights && !options.equal_weights) take_weights(*rows.weights, rows.weights_name, set);
  if (are_unequal(set.weights)) set.reading += ", weights from " + rows.weights_name;
  if (rows.b_values) set.reading += ", with b-values";
  if (set.shells.size() > 1) set.reading += fmt::format(", in {} shells", set.shells.size());
  if (!options.expand) name_repeats(table, layout.convention.count() == 2, set);
  if (const std::size_t idle = table.idle_rows.size(); idle > 0) {
    set.reading += fmt::format(", beside {} {}", idle,
                               table.idle_rows[0].loudspeaker ? "imaginary" : "with b = 0");
  }
  if (const std::size_t gone = rows.given - table.rows; options.skip_empty && gone > 0)
    set.warnings.push_back(
        fmt::format("{} empty row{} left out", gone, gone == 1 ? " was" : "s were"));
  if (loss) set.warnings.push_back(*loss);
  set.warnings.insert(set.warnings.end(), table.warnings.begin(), table.warnings.end());
  set.loudspeakers = std::move(table.loudspeakers);
  set.idle_rows = std::move(table.idle_rows);
  return set;
}

}  // namespace tdesign
