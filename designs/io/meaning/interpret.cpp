#include "tdesign/designs/io/meaning/interpret.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/layout.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"

namespace tdesign {
namespace {

/// The scatter that arithmetic in double precision leaves, however many digits are printed.
constexpr double double_error = 2e-16;

/// Rounding to a step leaves a uniform error.
double deviation_of(double step) { return std::max(step / std::sqrt(12.0), double_error); }

void check_finite(const Table& table) {
  const auto bad = std::ranges::find_if(table.values, [](double v) { return !std::isfinite(v); });
  if (bad == table.values.end()) return;
  throw InputError(table.where((bad - table.values.begin()) / table.columns) +
                   ": a value is not a finite number (NaN or infinite)");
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

Vec3 to_unit(Vec3 p) {
  if (std::abs(dot(p, p) - 1) <= 2e-15) return p;
  const double largest = std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z)});
  const int exponent = -std::ilogb(largest);  // Exact scaling keeps the squares in range.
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
    set.points[row] = to_unit({table.at(row, c[0]), table.at(row, c[1]), table.at(row, c[2])});
  }
}

void take_angles(const Table& table, const Layout& layout, const ReadOptions& options,
                 PointSet& set) {
  const auto& c = layout.coordinates;
  const ColumnConvention convention = layout.convention;
  if (const std::size_t row = AnglePair(table, c[0], c[1]).first_misfit(convention);
      row < table.rows) {
    throw InputError(fmt::format(
        "{}: the angles {} and {} are out of range for {}; check the row, or --columns: {}",
        table.where(row), table.at(row, c[0]), table.at(row, c[1]), convention.name(),
        column_choices));
  }
  if (layout.radius) {
    for (std::size_t row = 0; row < table.rows; ++row) {
      if (table.at(row, *layout.radius) < 0)
        throw InputError(table.where(row) + ": the radius is negative");
    }
    check_radii(table, Radii(table, std::array{*layout.radius}), options, set);
  }
  set.coordinate_error =
      deviation_of(table.resolution(c) * (convention.degrees ? std::numbers::pi / 180 : 1));
  for (std::size_t row = 0; row < table.rows; ++row) {
    set.points[row] = convention.to_point(table.at(row, c[0]), table.at(row, c[1]));
  }
}

bool all_equal(const Table& table, std::size_t column) {
  const double first = table.at(0, column);
  for (std::size_t row = 0; row < table.rows; ++row) {
    if (std::abs(table.at(row, column) - first) > 1e-6 * std::abs(first)) return false;
  }
  return true;
}

}  // namespace

PointSet interpret(Table table, const ReadOptions& options) {
  check_finite(table);
  const Layout layout = find_layout(table, options);
  PointSet set{.points = Points(table.rows), .reading = layout.convention.name()};
  if (!layout.basis.empty()) set.reading += ", " + layout.basis;
  if (layout.convention.kind == ColumnConvention::Kind::xyz) {
    take_cartesian(table, layout, options, set);
  } else {
    take_angles(table, layout, options, set);
  }
  if (layout.weight && !all_equal(table, *layout.weight)) {
    set.warnings.push_back(fmt::format(
        "column {} holds unequal weights, which are ignored: a design weighs all points equally",
        *layout.weight + 1));
  }
  return set;
}

}  // namespace tdesign
