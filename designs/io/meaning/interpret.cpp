#include "tdesign/designs/io/meaning/interpret.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/explain.hpp"
#include "tdesign/designs/checks/images.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/layout.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/meaning/shells.hpp"
#include "tdesign/designs/io/meaning/weight_column.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"
#include "tdesign/lib/machine/strict_arithmetic.hpp"

namespace tdesign {
namespace {

/// The scatter that arithmetic in double precision leaves, however many digits are printed.
constexpr double double_error = 2e-16;

/// Rounding to a step leaves a uniform error.
double deviation_of(double step) { return std::max(step / std::sqrt(12.0), double_error); }

/// An index, or a diffusion table's b-value, may stand beside three NaNs.
bool is_empty_row(const Table& table, std::size_t row) {
  const auto cells = std::span(table.values).subspan(row * table.columns, table.columns);
  const std::size_t missing = std::ranges::count_if(cells, [](double v) { return std::isnan(v); });
  return missing >= std::min<std::size_t>(cells.size(), 3) ||
         std::ranges::all_of(cells, [](double v) { return v == 0; });
}

/// A table, and the columns that say more of its points than where they are.
struct Rows {
  /// Erases the same rows from all three.
  void skip(const std::function<bool(std::size_t)>& empty) {
    std::vector<std::size_t> kept;
    for (std::size_t row = 0; row < table.rows; ++row) {
      if (!empty(row)) kept.push_back(row);
    }
    skipped += table.rows - kept.size();
    if (weights) weights->keep_rows(kept);
    if (b_values) b_values->keep_rows(kept);
    table.keep_rows(kept);
    if (table.rows == 0) throw InputError(table.file + " has only empty rows");
  }

  Table table;
  std::optional<Table> weights, b_values;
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
  set.coordinate_error = deviation_of(std::min(radii.resolution / radii.median, 1.0));
  for (std::size_t row = 0; row < table.rows; ++row) {
    const Vec3 p{table.at(row, c[0]), table.at(row, c[1]), table.at(row, c[2])};
    if (!std::isnormal(largest_coordinate(p)) && !set.subnormal_point) set.subnormal_point = row;
    set.points[row] = to_unit(p);
  }
}

/// Whole degrees count as rounded, unless they are all round enough to have been chosen.
double angle_step(const Table& table, const Layout& layout) {
  const double step = table.resolution(layout.coordinates);
  if (!layout.convention.degrees) return step;
  bool whole = true, chosen = true;
  for (std::size_t row = 0; row < table.rows && whole; ++row) {
    for (const std::size_t column : layout.coordinates) {
      whole = whole && std::fmod(table.at(row, column), 1) == 0;
      chosen = chosen && std::fmod(table.at(row, column), 5) == 0;
    }
  }
  return (whole && !chosen ? 1 : step) * std::numbers::pi / 180;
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
  set.coordinate_error = deviation_of(angle_step(table, layout));
  for (std::size_t row = 0; row < table.rows; ++row) {
    set.points[row] = convention.to_point(table.at(row, c[0]), table.at(row, c[1]));
  }
}

void add_antipodes(PointSet& set) {
  const std::size_t rows = set.points.size();
  check_point_count(1, 2 * static_cast<std::int64_t>(rows));
  set.points.reserve(2 * rows);
  for (std::size_t row = 0; row < rows; ++row) set.points.push_back(Vec3{} - set.points[row]);
  for (Shell& shell : set.shells) {
    for (std::size_t k = 0, count = shell.members.size(); k < count; ++k)
      shell.members.push_back(rows + shell.members[k]);
  }
  set.loudspeakers.clear();
  set.reading += ", with antipodes";
}

void expand_orbits(const Table& table, Symmetry symmetry, PointSet& set) {
  const double tolerance = snapping_angle(set.coordinate_error);
  Expansion whole(symmetry, set.points, tolerance);
  if (const auto rows = whole.repeated_orbit(tolerance)) {
    throw InputError(
        message("{} is an image of point {} under {} symmetry, but `--expand` takes one point of "
                "each orbit",
                table.where(rows->second), rows->first + 1, symmetry_names(symmetry)));
  }
  set.points = std::move(whole.points);
  set.orbit_sizes = std::move(whole.sizes);
  set.displacement = whole.displacement;
  set.reading += fmt::format(", expanded by {} symmetry", symmetry_names(symmetry));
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
  if (options.expand) {
    if (options.axes) throw InputError(spelled("give `--axes` or `--expand`, not both"));
    if (rows.b_values || set.shells.size() > 1)
      throw InputError(spelled("`--expand` takes points of one shell, without b-values"));
    expand_orbits(table, *options.expand, set);
    set.shells.clear();
    table.loudspeakers.clear();
  }
  if (rows.weights) {
    take_weights(*rows.weights, rows.weights_name, options.axes, set);
    if (!set.weights.empty() && !rows.weights->headings.empty())
      set.reading += ", weights from " + rows.weights_name;
  }
  if (rows.b_values) {
    set.reading += ", with b-values";
    auto shells = shells_by_b(rows.b_values->values);
    if (shells.size() > 1 || set.shells.empty()) set.shells = std::move(shells);
  }
  if (set.shells.size() > 1) {
    set.warnings.push_back(
        fmt::format("the directions of {} shells are taken together", set.shells.size()));
  }
  if (rows.skipped > 0) {
    set.warnings.push_back(fmt::format("{} empty row{} left out", rows.skipped,
                                       rows.skipped == 1 ? " was" : "s were"));
  }
  if (loss) set.warnings.push_back(*loss);
  set.warnings.insert(set.warnings.end(), table.warnings.begin(), table.warnings.end());
  set.loudspeakers = std::move(table.loudspeakers);
  if (options.axes) add_antipodes(set);
  return set;
}

/// A rule's weights may be whole numbers that look like b-values.
bool work_as_weights(Rows rows, std::size_t column, const Layout& layout, ReadOptions options) try {
  rows.weights = rows.table.only(column);
  rows.skip([&](std::size_t row) { return rows.table.at(row, column) <= 10; });  // Near b = 0.
  options.skip_empty = true;
  const PointSet set = point_set_of(std::move(rows), layout, options);
  return !set.weights.empty() &&
         weights_raise_degree(set.points, {.coordinate_error = set.coordinate_error,
                                           .weights = set.weights,
                                           .weight_error = set.weight_error});
} catch (const InputError&) {
  return false;
}

/// Each column beside the points is taken as b-values or weights, or is named if it could be.
void assign_columns(Rows& rows, const Layout& layout, const ReadOptions& options) {
  const Table& table = rows.table;
  const std::optional<Table>& apart = rows.weights;
  const bool colours =
      std::ranges::count(layout.names, "g") + std::ranges::count(layout.names, "G") > 0;
  std::vector<std::string> warnings;
  for (std::size_t c = 0; c < table.columns; ++c) {
    if (std::ranges::count(layout.coordinates, c) > 0 || c == layout.radius) continue;
    const std::string& heading = layout.names[c];
    const std::string name =
        "column " + (heading.empty() ? std::to_string(c + 1) : quoted_excerpt(heading));
    const auto values = table.column(c);
    if (!rows.b_values && !colours && !counts_in_ones(values) && are_b_values(heading, values) &&
        (!heading.empty() || !work_as_weights(rows, c, layout, options))) {
      rows.b_values = table.only(c);
    } else if (c == layout.weight && !apart) {
      rows.weights = table.only(c);
      rows.weights_name = name;
    } else if (!could_be_weights(values) || (apart && apart->values == values)) {
      continue;
    } else if (is_coordinate(parse_heading(heading).role)) {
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

PointSet interpret(Table table, const ReadOptions& options, const WeightFinder& find_weights) {
  orient(table, options.columns);
  std::optional<Table> apart = find_weights ? find_weights(table) : std::nullopt;
  Rows rows{.table = std::move(table)};
  if (apart) {
    rows.weights_name = apart->headings.front();
    (are_b_values(rows.weights_name, apart->values) ? rows.b_values : rows.weights) =
        std::move(apart);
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
  const Layout layout = find_layout(rows.table, options);
  assign_columns(rows, layout, options);
  return point_set_of(std::move(rows), layout, options);
}

}  // namespace tdesign
