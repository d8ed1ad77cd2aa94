#include "tdesign/designs/io/meaning/interpret.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <utility>

#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/explain.hpp"
#include "tdesign/designs/checks/images.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/layout.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/meaning/rotation_rows.hpp"
#include "tdesign/designs/io/meaning/rotations.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"
#include "tdesign/lib/machine/strict_arithmetic.hpp"

namespace tdesign {
namespace {

/// An index, or a diffusion table's b-value, may stand beside three NaNs.
bool is_empty_row(const Table& table, std::size_t row) {
  const auto cells = std::span(table.values).subspan(row * table.columns, table.columns);
  const std::size_t missing = std::ranges::count_if(cells, [](double v) { return std::isnan(v); });
  return missing >= std::min<std::size_t>(cells.size(), 3) ||
         std::ranges::all_of(cells, [](double v) { return v == 0; });
}

/// A table, and the columns that say more of its points than where they are.
struct Rows {
  /// Erases the same rows from them all.
  void skip(const std::function<bool(std::size_t)>& empty) {
    std::vector<bool> gone(table.rows);
    for (std::size_t row = 0; row < table.rows; ++row) gone[row] = empty(row);
    skipped += std::ranges::count(gone, true);
    const auto is_left = [&](std::size_t row) { return !gone[row]; };
    for (auto* column : {&weights, &b_values, &labels}) {
      if (*column) (*column)->keep_rows(is_left);
    }
    table.keep_rows(is_left);
    if (table.rows == 0) throw InputError(table.file + " has only empty rows");
  }

  Table table;
  std::optional<Table> weights, b_values, labels;
  std::string weights_name;
  std::size_t skipped = 0;
};

void check_finite(const Table& table, bool of_points) {
  const auto bad = std::ranges::find_if(table.values, [](double v) { return !std::isfinite(v); });
  if (bad == table.values.end()) return;
  const std::size_t row = (bad - table.values.begin()) / table.columns;
  throw InputError(
      table.where(row) +
      (table.has_fill ? ": a value is missing; the file has its fill value there, or an invalid one"
                      : ": a value is not a finite number (NaN or infinite)") +
      (of_points && is_empty_row(table, row) ? spelled("; `--skip-empty` leaves out such rows")
                                             : ""));
}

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
                    PointSet& set) {
  const auto& c = layout.coordinates;
  const Radii radii(table, c);
  check_radii(table, radii, options.normalise || radii.are_scaled_shells(), set);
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
  if (const auto twice = whole.repeated_orbit(tolerance)) {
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

/// Zero vectors, and rows with b = 0, have no direction. Returns a warning if one has taken a part
/// of the weights' sum with it.
std::optional<std::string> settle_void_rows(Rows& rows, const Layout& layout, bool skip) {
  const Table& table = rows.table;
  const auto is_zero = [&](std::size_t row) {
    return layout.convention.count() == 3 &&
           std::ranges::all_of(layout.coordinates, [&](auto c) { return table.at(row, c) == 0; });
  };
  const double least_b = rows.b_values ? least_b_value(rows.b_values->values) : 0;
  const auto is_void = [&](std::size_t row) {
    return is_zero(row) || (rows.b_values && rows.b_values->values[row] <= least_b);
  };
  std::optional<std::string> loss;
  std::vector<double> rest;
  for (std::size_t row = 0; row < table.rows; ++row) {
    if (!skip && !is_zero(row) && is_void(row)) {
      throw InputError(
          message("{}: b is {:g}, so the row has no direction; `--skip-empty` leaves out such rows",
                  table.where(row), rows.b_values ? rows.b_values->values[row] : 0));
    }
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
  if (skip) rows.skip(is_void);
  return loss;
}

PointSet point_set_of(Rows rows, const Layout& layout, const ReadOptions& options) {
  const auto loss = settle_void_rows(rows, layout, options.skip_empty);
  Table& table = rows.table;
  PointSet set{.points = Points(table.rows), .reading = layout.convention.name()};
  if (!layout.basis.empty()) set.reading += ", " + layout.basis;
  (layout.convention.count() == 3 ? take_cartesian : take_angles)(table, layout, options, set);
  if (options.expand && (rows.b_values || set.shells.size() > 1))
    throw InputError(spelled("`--expand` takes points of one shell, without b-values"));
  if (const auto& marks = rows.b_values ? rows.b_values : rows.labels) {
    auto shells = (rows.b_values ? shells_by_b : shells_by_label)(marks->values);
    if (shells.size() > 1 || (set.shells.empty() && rows.b_values)) set.shells = std::move(shells);
  }
  if (options.axes || options.expand) add_images(table, options, set);
  if (rows.weights) take_weights(*rows.weights, rows.weights_name, set);
  if (!set.weights.empty() && !rows.weights.value().headings.empty())
    set.reading += ", weights from " + rows.weights_name;
  if (rows.b_values) set.reading += ", with b-values";
  if (set.shells.size() > 1) {
    set.warnings.push_back(
        fmt::format("the directions of {} shells are taken together", set.shells.size()));
  }
  if (!options.expand) name_repeats(table, layout.convention.count() == 2, set);
  if (rows.skipped > 0) {
    set.warnings.push_back(fmt::format("{} empty row{} left out", rows.skipped,
                                       rows.skipped == 1 ? " was" : "s were"));
  }
  if (loss) set.warnings.push_back(*loss);
  set.warnings.insert(set.warnings.end(), table.warnings.begin(), table.warnings.end());
  set.loudspeakers = std::move(table.loudspeakers);
  return set;
}

/// A rule's weights may be whole numbers that look like b-values or labels.
bool work_as_weights(Rows rows, std::size_t column, const Layout& layout, ReadOptions options) try {
  rows.weights = rows.table.only(column);
  const double least = std::ranges::max(rows.weights->values) < 100 ? 0 : 10;  // Near b = 0.
  rows.skip([&](std::size_t row) { return rows.table.at(row, column) <= least; });
  options.skip_empty = true;
  const PointSet set = point_set_of(std::move(rows), layout, options);
  return !set.weights.empty() &&
         weights_raise_degree(set.points, {.coordinate_error = set.coordinate_error,
                                           .weights = set.weights,
                                           .weight_error = set.weight_error});
} catch (const InputError&) {
  return false;
}

/// Each column beside the points is taken as b-values, labels or weights, or is named if it could
/// be.
void assign_columns(Rows& rows, const Layout& layout, const ReadOptions& options) {
  const Table& table = rows.table;
  const bool apart = rows.weights.has_value();
  const bool colours = std::ranges::any_of(layout.names, [](const std::string& name) {
    return name == "g" || name == "G" || name == "green";
  });
  std::vector<std::string> warnings = layout.warnings;
  for (std::size_t c = 0; c < table.columns; ++c) {
    if (std::ranges::count(layout.coordinates, c) > 0 || c == layout.radius) continue;
    const std::string& heading = layout.names[c];
    const std::string name =
        "column " + (heading.empty() ? std::to_string(c + 1) : quoted_excerpt(heading));
    const auto values = table.column(c);
    const Heading meaning = parse_heading(heading);
    const bool spare = !colours && meaning.role == Role::other && !counts_in_ones(values);
    const auto is_no_weight = [&] { return !work_as_weights(rows, c, layout, options); };
    // Such as the settings of a scanner, which follow the direction in Camino's files.
    const bool setting =
        table.headings.empty() && c > layout.coordinates.back() && c != layout.weight;
    if (spare && !rows.b_values && are_b_values(heading, values) &&
        (!heading.empty() || is_no_weight())) {
      rows.b_values = table.only(c);
    } else if (spare && (setting ||
                         (are_labels(heading, values) && (meaning.names_sets || is_no_weight())))) {
      // Rows stay in one set only if they agree in each such column.
      std::map<std::pair<double, double>, double> sets;
      for (std::size_t row = 0; rows.labels && row < table.rows; ++row) {
        double& label = rows.labels->values[row];
        label = sets.try_emplace({label, values[row]}, sets.size() + 1).first->second;
      }
      if (!rows.labels) rows.labels = table.only(c);
      if (setting && 3 * sets.size() > table.rows)
        throw InputError(table.file + ": there are too many columns, unless a header names them");
    } else if (c == layout.weight && !apart) {
      rows.weights = table.only(c);
      rows.weights_name = name;
    } else if (!could_be_weights(values) || (apart && rows.weights.value().values == values)) {
      continue;
    } else if (is_coordinate(meaning.role)) {
      warnings.push_back(name + " is left out: other columns give the points");
    } else if (c == layout.weight) {
      warnings.push_back(name + " is left out: the weights are " + rows.weights_name);
    } else if (const WeightStatistics all(values); all.sum > 0.3 * all.absolute_sum) {
      warnings.push_back(
          fmt::format("{} is left out, though it {} weights; name it 'weight' to use it", name,
                      has_weight_sum(table, c) ? "adds up like" : "could hold"));
    }
  }
  rows.table.warnings.insert(rows.table.warnings.end(), warnings.begin(), warnings.end());
}

}  // namespace

PointSet interpret(Table table, const ReadOptions& options,
                   const CompanionFinder& find_companions) {
  if (options.rotations) {
    orient_rotations(table, *options.rotations);
  } else {
    orient(table, options.columns);
  }
  if (!options.dataset.empty())
    table.warnings.push_back(spelled("`--dataset` is ignored: the file holds one table"));
  Rows rows{.table = std::move(table)};
  for (Table& column : find_companions ? find_companions(rows.table) : std::vector<Table>()) {
    const std::string name = column.headings.front();
    const bool labels = parse_heading(name).names_sets && are_labels(name, column.values);
    auto& use = are_b_values(name, column.values) ? rows.b_values
                : labels                          ? rows.labels
                                                  : rows.weights;
    if (&use == &rows.weights) rows.weights_name = name;
    use = std::move(column);
  }
  if (options.skip_empty) {
    rows.skip([&](std::size_t row) {
      // A zero vector that carries a weight is looked at later.
      return is_empty_row(rows.table, row) &&
             !(rows.weights && rows.table.columns > 2 && rows.table.at(row, 0) == 0 &&
               std::isnormal(rows.weights->values[row]));
    });
  }
  check_finite(rows.table, true);
  if (rows.weights) check_finite(*rows.weights, false);
  if (options.rotations)
    return rotation_set_of(rows.table, rows.weights, *options.rotations, options.normalise);
  if (const auto meaning = other_meaning(rows.table, rows.weights, options.normalise)) {
    const std::string finding = "the rows seem to be " + *meaning;
    if (!options.columns) {
      throw InputError(
          fmt::format("{}: {}; those are no points on the sphere, and tdesign verify --rotations "
                      "FORM judges them, "
                      "where FORM is one of {}",
                      rows.table.file, finding, rotation_form_names.choices()));
    }
    rows.table.warnings.push_back(finding);
  }
  const Layout layout = find_layout(rows.table, options);
  assign_columns(rows, layout, options);
  return point_set_of(std::move(rows), layout, options);
}

}  // namespace tdesign
