#include "tdesign/designs/io/meaning/interpret.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/layout.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/meaning/weight_column.hpp"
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

/// Erases the same rows from the table and from its weights, and returns their number.
std::size_t skip_rows(Table& table, std::optional<Table>& weights,
                      const std::function<bool(std::size_t)>& empty) {
  if (weights) weights->erase_rows(empty);
  const std::size_t skipped = table.erase_rows(empty);
  if (table.rows == 0) throw InputError(table.file + " has only empty rows");
  return skipped;
}

void check_finite(const Table& table) {
  const auto bad = std::ranges::find_if(table.values, [](double v) { return !std::isfinite(v); });
  if (bad == table.values.end()) return;
  const std::size_t row = (bad - table.values.begin()) / table.columns;
  throw InputError(table.where(row) + ": a value is not a finite number (NaN or infinite)" +
                   (is_empty_row(table, row) ? "; --skip-empty leaves out such rows" : ""));
}

void check_radii(const Table& table, const Radii& radii, const ReadOptions& options,
                 PointSet& set) {
  if (!radii.agree() && (!options.normalise || radii.outlying_radius == 0))
    throw InputError(radii.complaint(table));
  if (!radii.agree()) {
    set.warnings.emplace_back("the radii differ; the points were normalised to the unit sphere");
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
  check_radii(table, radii, options, set);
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
        fmt::format("no angle is above 6.3 degrees; if they are radians, give --columns {}",
                    ColumnConvention{convention.kind, false}.name()));
  }
  if (layout.radius) {
    for (std::size_t row = 0; row < table.rows; ++row) {
      if (table.at(row, *layout.radius) < 0)
        throw InputError(table.where(row) + ": the radius is negative");
    }
    check_radii(table, Radii(table, std::array{*layout.radius}), options, set);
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
  set.loudspeakers.clear();
  set.reading += ", with antipodes";
}

}  // namespace

PointSet interpret(Table table, const ReadOptions& options, const WeightFinder& find_weights) {
  orient(table, options.columns);
  std::optional<Table> weights = find_weights ? find_weights(table) : std::nullopt;
  std::size_t skipped = 0;
  if (options.skip_empty)
    skipped += skip_rows(table, weights, [&](std::size_t row) { return is_empty_row(table, row); });
  check_finite(table);
  const Layout layout = find_layout(table, options);
  const bool cartesian = layout.convention.kind == ColumnConvention::Kind::xyz;
  if (options.skip_empty && cartesian) {
    skipped += skip_rows(table, weights, [&](std::size_t row) {
      return std::ranges::all_of(layout.coordinates, [&](auto c) { return table.at(row, c) == 0; });
    });
  }

  PointSet set{.points = Points(table.rows), .reading = layout.convention.name()};
  if (!layout.basis.empty()) set.reading += ", " + layout.basis;
  (cartesian ? take_cartesian : take_angles)(table, layout, options, set);
  if (layout.weight) {
    take_weights(table, *layout.weight, options.axes, set);
  } else if (weights) {
    check_finite(*weights);
    take_weights(*weights, 0, options.axes, set);
    if (!set.weights.empty()) set.reading += ", weights from " + weights->headings.front();
  }
  if (skipped > 0) {
    set.warnings.push_back(
        fmt::format("{} empty row{} left out", skipped, skipped == 1 ? " was" : "s were"));
  }
  set.warnings.insert(set.warnings.end(), table.warnings.begin(), table.warnings.end());
  set.loudspeakers = std::move(table.loudspeakers);
  if (options.axes) add_antipodes(set);
  return set;
}

}  // namespace tdesign
