#include "tdesign/designs/io/meaning/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/euler.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/meaning/weight_column.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

using Kind = ColumnConvention::Kind;
using Indices = std::vector<std::size_t>;

template <class Predicate>
bool in_every_row(const Table& table, const Predicate& holds) {
  for (std::size_t row = 0; row < table.rows; ++row) {
    if (!holds(row)) return false;
  }
  return true;
}

/// Counts up in ones from 0 or 1.
bool is_index(const Table& table, std::size_t column) {
  const double first = table.at(0, column);
  return (first == 0 || first == 1) && in_every_row(table, [&](std::size_t row) {
           return table.at(row, column) == first + static_cast<double>(row);
         });
}

bool is_positive(const Table& table, std::size_t column) {
  return in_every_row(table, [&](std::size_t row) { return table.at(row, column) > 0; });
}

bool is_constant(const Table& table, std::size_t column) {
  return is_positive(table, column) && Radii(table, std::array{column}).agree();
}

Indices run_of(std::size_t first, std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

Radii cartesian(const Table& table, std::size_t first) { return {table, run_of(first, 3)}; }

[[noreturn]] void ask_for_columns(const std::string& problem) {
  throw InputError(
      fmt::format("{}; say what the columns are with --columns: {}", problem, column_choices));
}

std::optional<Layout> from_header(Table& table) {
  // A header may leave out the name of an index at the front, or of a weight at the back.
  auto& names = table.headings;
  if (!names.empty() && names.size() + 1 == table.columns) {
    const bool index = is_index(table, 0) && table.rows > 2;
    names.insert(index ? names.begin() : names.end(), index ? "" : "weight");
  }
  if (names.size() != table.columns) return std::nullopt;
  std::map<Role, std::size_t> place;
  for (std::size_t c = 0; c < names.size(); ++c) {
    const Role role = parse_heading(names[c]).role;
    if (role != Role::other && !place.emplace(role, c).second) {
      ask_for_columns(fmt::format("{}: the header names one quantity twice, in columns {} and {}",
                                  table.file, place[role] + 1, c + 1));
    }
  }
  Layout layout{.basis = "by " + table.heading_source};
  if (place.contains(Role::weight)) layout.weight = place[Role::weight];
  for (std::size_t c = 0; c < names.size() && !layout.weight; ++c) {
    if (parse_heading(names[c]).role == Role::other && has_weight_sum(table, c) &&
        !is_constant(table, c) && is_positive(table, c)) {
      table.warnings.push_back(fmt::format(
          "column {} is left out, though it adds up like weights; name it 'weight' to use it",
          quoted_excerpt(names[c])));
    }
  }
  if (place.contains(Role::x) && place.contains(Role::y) && place.contains(Role::z)) {
    layout.coordinates = {place[Role::x], place[Role::y], place[Role::z]};
    return layout;
  }
  const bool polar = place.contains(Role::polar);
  if (!place.contains(Role::azimuth) || (!polar && !place.contains(Role::elevation))) {
    ask_for_columns(table.file + ": the header names neither x, y and z nor two angles");
  }
  if (place.contains(Role::radius)) layout.radius = place[Role::radius];
  layout.coordinates = {place[Role::azimuth], place[polar ? Role::polar : Role::elevation]};
  const auto unit = parse_heading(names[layout.coordinates[0]]).degrees;
  const auto other_unit = parse_heading(names[layout.coordinates[1]]).degrees;
  if (unit && other_unit && unit != other_unit)
    ask_for_columns(table.file + ": the header gives the angles different units");
  const AnglePair angles(table, layout.coordinates[0], layout.coordinates[1]);
  layout.convention = {polar ? Kind::phi_theta : Kind::azimuth_elevation,
                       unit.value_or(other_unit.value_or(angles.needs_degrees()))};
  if (!unit && !other_unit) layout.basis += ", the unit by range";
  if (layout.coordinates[0] > layout.coordinates[1]) {
    std::swap(layout.coordinates[0], layout.coordinates[1]);
    layout.convention.kind = polar ? Kind::theta_phi : Kind::elevation_azimuth;
  }
  return layout;
}

void turn_rows_into_points(Table& table, const std::optional<ColumnConvention>& given) {
  const std::size_t width = given ? given->count() : 3;
  if (table.columns == 1 || (table.rows == 1 && table.columns > 5)) {
    if (table.rows == 1) table.transpose();
    return table.fold(width);
  }
  if (table.rows > 5 || table.rows < 2) return;
  if (table.columns > 5) return table.transpose();
  if (table.rows != 3 || width != 3) return;
  // A small table of three rows holds points in its columns only if they alone lie on a sphere.
  Table turned = table;
  turned.transpose();
  const Radii across = cartesian(turned, 0);
  const bool as_is = table.columns == 2 ? !across.unit
                                        : (cartesian(table, 0).agree() &&
                                           (table.columns == 3 || is_constant(table, 3))) ||
                                              (table.columns > 3 && is_index(table, 0));
  if (!as_is && across.agree()) table = std::move(turned);
}

/// The coordinates start at `first`; what follows is a radius or a weight.
Layout with_extras(const Table& table, const ColumnConvention& convention, std::size_t first,
                   bool any_radii = false) {
  Layout layout{convention, run_of(first, convention.count())};
  const std::size_t used = first + convention.count();
  if (table.columns < used || table.columns > used + (convention.kind == Kind::xyz ? 1 : 2)) {
    throw InputError(fmt::format("{}: {} columns cannot be read as {}", table.where(0),
                                 table.columns, convention.name()));
  }
  if (table.columns == used + 2 ||
      (table.columns > used && convention.count() == 2 &&
       (any_radii ? is_positive : is_constant)(table, used) && !has_weight_sum(table, used))) {
    layout.radius = used;
  }
  if (table.columns > used + (layout.radius ? 1 : 0)) layout.weight = table.columns - 1;
  return layout;
}

/// Skips an index, and a radius that comes before the angles.
std::size_t first_angle(const Table& table) {
  std::size_t first = table.columns > 2 && table.rows > 1 && is_index(table, 0) ? 1 : 0;
  if (table.columns > first + 2 && table.rows > 2 && is_constant(table, first) &&
      !is_constant(table, first + 2))
    ++first;
  return first;
}

std::size_t first_cartesian(const Table& table) {
  if (table.columns < 4) return 0;
  if (table.columns > 4 || (table.rows > 2 && is_index(table, 0))) return 1;
  const bool whole = in_every_row(
      table, [&](std::size_t row) { return table.at(row, 0) == std::floor(table.at(row, 0)); });
  return whole && cartesian(table, 1).outliers < cartesian(table, 0).outliers ? 1 : 0;
}

Layout as_angles(const Table& table, std::size_t first) {
  const AnglePair angles(table, first, first + 1);
  const auto readings = angles.readings();
  if (readings.empty()) {
    std::size_t row = 0;
    for (const Kind kind :
         {Kind::phi_theta, Kind::theta_phi, Kind::azimuth_elevation, Kind::elevation_azimuth}) {
      for (const bool degrees : {false, true}) {
        if (const auto misfit = angles.first_misfit({kind, degrees}); misfit < table.rows)
          row = std::max(row, misfit);
      }
    }
    throw InputError(table.where(row) + ": the values fit no convention of two angles");
  }
  if (readings.size() > 1) {
    throw InputError(fmt::format("{}: the angles fit several conventions; choose {}", table.file,
                                 column_flags(readings)));
  }
  Layout layout = with_extras(table, readings.front(), first);
  layout.basis = "by range";
  return layout;
}

/// Whether most rows lie on one sphere.
bool mostly_on_a_sphere(const Table& table, const Radii& radii) {
  return 2 * radii.outliers < table.rows || (radii.unit && 2 * radii.outliers == table.rows);
}

Layout from_numbers(const Table& table, bool any_radii) {
  const std::size_t angle = first_angle(table);
  if (table.columns == 2) return as_angles(table, 0);
  if (table.columns > 5) {
    throw InputError(
        fmt::format("{}: {} columns are too many for points, unless a header names them",
                    table.where(0), table.columns));
  }
  const std::size_t x = first_cartesian(table), extra = angle + 2;
  const Radii radii = cartesian(table, x);
  const auto readings = AnglePair(table, angle, angle + 1).readings();
  const auto ambiguous = [&] {
    return InputError(table.file +
                      ": the columns could be x y z, or two angles and a radius or weight; choose "
                      "--columns xyz or " +
                      column_flags(readings));
  };
  const bool could_be_angles =
      !readings.empty() &&
      (extra == table.columns || is_constant(table, extra) || has_weight_sum(table, extra));
  if (mostly_on_a_sphere(table, radii)) {
    if (could_be_angles && !radii.unit && extra <= x + 2) throw ambiguous();
    return with_extras(table, {}, x);
  }
  if (could_be_angles) return as_angles(table, angle);
  // Taken as x y z with --normalise, angles would give points, and wrong ones.
  const bool angles_and_more = !readings.empty() && is_positive(table, extra);
  if (angles_and_more && (any_radii || readings.size() > 1)) throw ambiguous();
  if (angles_and_more) {
    throw InputError(fmt::format(
        "{}: the rows lie on no sphere as x y z; two angles and a weight or radius fit {}",
        table.file, column_flags(readings)));
  }
  if (any_radii) return with_extras(table, {}, x);
  throw InputError(radii.complaint(table));
}

/// A header may leave out one name.
bool header_fits(const Table& table) {
  const std::size_t names = table.headings.size();
  return names > 0 && (names == table.columns || names + 1 == table.columns);
}

/// Without a header, a column of zeros beside two angles is the third Euler angle.
bool drop_zero_angle(Table& table, const std::optional<ColumnConvention>& given) {
  if (!table.headings.empty() || table.columns < 3 || table.columns > 5 || table.rows < 4)
    return false;
  const std::size_t first = table.columns > 3 && is_index(table, 0) ? 1 : 0;
  if (given ? given->count() == 3 : mostly_on_a_sphere(table, cartesian(table, first)))
    return false;
  for (const std::size_t zero : {first + 2, first}) {
    if (!in_every_row(table, [&](std::size_t row) { return table.at(row, zero) == 0; })) continue;
    const std::size_t other = zero == first ? first + 2 : first;
    const auto readings = AnglePair(table, other, first + 1).readings();
    if (!given && std::ranges::count(readings, Kind::phi_theta, &ColumnConvention::kind) == 0)
      continue;
    table.erase_column(zero);
    return true;
  }
  return false;
}

}  // namespace

void orient(Table& table, const std::optional<ColumnConvention>& given) {
  name_euler_angles(table);
  if (!header_fits(table)) turn_rows_into_points(table, given);
}

Layout find_layout(Table& table, const ReadOptions& options) {
  const auto& given = options.columns;
  if (drop_zero_angle(table, given)) {
    Layout layout = given ? with_extras(table, *given, first_angle(table))
                          : as_angles(table, first_angle(table));
    layout.basis = "as Euler angles";
    return layout;
  }

  std::optional<Layout> layout;
  try {
    if (table.row_word != "column") layout = from_header(table);
  } catch (const InputError&) {
    if (!given) throw;
  }
  if (layout && !given) return *layout;
  if (layout && given && layout->coordinates.size() == given->count()) {
    if (given->count() == 2) layout->convention = *given;
    layout->basis = "as given";
    return *layout;
  }

  if (given) {
    layout = with_extras(table, *given,
                         given->count() == 3 ? first_cartesian(table) : first_angle(table),
                         options.normalise);
    layout->basis = "as given";
    return *layout;
  }
  if (table.headings.empty()) return from_numbers(table, options.normalise);
  // The names may fit now that the table is turned, or once the words around them are left out.
  std::erase_if(table.headings,
                [](const auto& name) { return parse_heading(name).role == Role::other; });
  while (table.headings.size() > table.columns &&
         !is_coordinate(parse_heading(table.headings.back()).role)) {
    table.headings.pop_back();
  }
  layout = from_header(table);
  if (!layout) {
    ask_for_columns(fmt::format("{}: the header names {} quantities, but the rows have {} values",
                                table.where(0), table.headings.size(), table.columns));
  }
  return *layout;
}

}  // namespace tdesign
