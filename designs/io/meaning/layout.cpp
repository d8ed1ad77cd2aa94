#include "tdesign/designs/io/meaning/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/angles.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/text/encoding.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

using Kind = ColumnConvention::Kind;
using Indices = std::vector<std::size_t>;

bool is_index(const Table& table, std::size_t column) {
  return counts_in_ones(table.column(column));
}

bool is_positive(const Table& table, std::size_t column) {
  return std::ranges::min(table.column(column)) > 0;
}

bool is_fixed(const Table& table, std::size_t column) {
  return std::ranges::min(table.column(column)) == std::ranges::max(table.column(column));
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
      message("{}; say what the columns are with `--columns`: {}", problem, column_choices));
}

std::optional<Layout> from_header(const Table& table, std::vector<std::string> names,
                                  bool has_unit = false) {
  Layout layout{.basis = "by " + table.heading_source};
  // A header may leave out the name of an index at the front, or of a weight at the back.
  if (!names.empty() && names.size() + 1 == table.columns) {
    const bool index = is_index(table, 0) && table.rows > 2;
    names.insert(index ? names.begin() : names.end(), "");
    if (!index) layout.weight = table.columns - 1;
  }
  if (names.size() != table.columns) return std::nullopt;
  std::map<Role, std::size_t> place;
  for (std::size_t c = 0; c < names.size(); ++c) {
    // Of Euler's angles, beta is the polar one, and the azimuth is whichever other one varies.
    const int euler = are_euler_angles(names) ? parse_heading(names[c]).euler_place : 0;
    if (euler % 2 == 1 && (!is_fixed(table, c) || !place.contains(Role::azimuth)))
      place[Role::azimuth] = c;
    const Role role = euler == 2 ? Role::polar : parse_heading(names[c]).role;
    if (role != Role::other && !place.emplace(role, c).second) {
      ask_for_columns(fmt::format("{}: the header names one quantity twice, in columns {} and {}",
                                  table.file, place[role] + 1, c + 1));
    }
  }
  layout.names = names;
  if (place.contains(Role::weight)) layout.weight = place[Role::weight];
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

  if (layout.coordinates[0] > layout.coordinates[1]) {
    std::swap(layout.coordinates[0], layout.coordinates[1]);
    layout.convention.kind = polar ? Kind::theta_phi : Kind::elevation_azimuth;
  }
  if (!unit && !other_unit && !has_unit) {
    if (!layout.convention.degrees && has_stray_byte(names[layout.coordinates[0]]))
      ask_for_columns(table.file + ": the header is not UTF-8 text, so its unit cannot be read");
    angles.require_plain_unit(layout.convention.kind);
    layout.basis += ", the unit by range";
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

/// The coordinates come first among `columns`. What follows is a radius or a weight, and then any
/// columns that only tell shells apart.
Layout with_extras(const Table& table, const ColumnConvention& convention, Indices columns,
                   const std::string& basis, bool any_radii = false) {
  if (columns.size() > 4 && convention.count() == 3) {
    std::erase_if(columns, [&, z = columns[2]](std::size_t c) {
      return c > z && !has_weight_sum(table, c) && has_few_levels(table.column(c));
    });
  }
  const std::size_t used = convention.count(), extras = columns.size() - used;
  if (columns.size() < used || columns.size() > 4) {
    throw InputError(message(
        "{}: {} columns are too {} for {}, unless a header names them or `--dataset` picks some by "
        "number",
        table.where(0), table.columns, columns.size() < used ? "few" : "many", convention.name()));
  }
  Layout layout{.convention = convention, .basis = basis};
  if (extras == 2 ||
      (extras == 1 && used == 2 && (any_radii ? is_positive : is_constant)(table, columns[used]) &&
       !has_weight_sum(table, columns[used]))) {
    layout.radius = columns[used];
  }
  if (extras > (layout.radius ? 1 : 0)) layout.weight = columns.back();
  columns.resize(used);
  layout.coordinates = std::move(columns);
  return layout;
}

Indices columns_from(const Table& table, std::size_t first) {
  return run_of(first, table.columns - first);
}

/// The columns that may hold angles. An index is left out, and so is a radius that comes before
/// them.
Indices angle_columns(const Table& table, Indices columns) {
  if (columns.size() > 2 && table.rows > 1 && is_index(table, columns[0]))
    columns.erase(columns.begin());
  if (columns.size() > 2 && table.rows > 2 && is_constant(table, columns[0]) &&
      !is_constant(table, columns[2]))
    columns.erase(columns.begin());
  return columns;
}

/// An index or a label may come before x y z.
std::size_t first_cartesian(const Table& table) {
  if (table.columns < 4) return 0;
  if (table.rows > 2 && is_index(table, 0)) return 1;
  const bool whole = are_whole(table.column(0));
  return (whole || table.columns > 4) && cartesian(table, 1).outliers < cartesian(table, 0).outliers
             ? 1
             : 0;
}

/// Without a header, a column of zeros beside two angles is the third Euler angle. These are the
/// other columns.
std::optional<Indices> euler_columns(const Table& table,
                                     const std::optional<ColumnConvention>& given) {
  if (!table.headings.empty() || table.columns < 3 || table.columns > 5 || table.rows < 4)
    return std::nullopt;
  const std::size_t first = table.columns > 3 && is_index(table, 0) ? 1 : 0;
  for (const std::size_t zero : {first + 2, first}) {
    if (!is_fixed(table, zero) || table.at(0, zero) != 0) continue;
    if (given ? given->count() == 3 : cartesian(table, first).mostly_agree()) break;
    const auto readings = AnglePair(table, zero == first ? first + 2 : first, first + 1).readings();
    if (!given && std::ranges::count(readings, Kind::phi_theta, &ColumnConvention::kind) == 0)
      continue;
    Indices columns = columns_from(table, 0);
    std::erase(columns, zero);
    return columns;
  }
  return std::nullopt;
}

/// How well the numbers bear a reading out. A weak one is only ever suggested.
enum class Support { none, weak, good, firm };

struct Candidate {
  ColumnConvention convention;
  Indices columns;
  Support support;
};

/// Every reading that the numbers allow, x y z first.
std::vector<Candidate> list_candidates(const Table& table, const std::optional<Indices>& euler,
                                       const ReadOptions& options) {
  std::vector<Candidate> all;
  const Indices angles = angle_columns(table, euler.value_or(columns_from(table, 0)));
  if (table.columns > 2 && !euler) {
    const std::size_t x = first_cartesian(table);
    const Radii radii = cartesian(table, x);
    Support support = options.normalise ? Support::weak : Support::none;
    if (radii.mostly_agree()) support = radii.unit || angles[0] > x ? Support::firm : Support::good;
    if (radii.are_scaled_shells()) support = Support::firm;
    all.push_back({{}, columns_from(table, x), support});
    if (support == Support::firm) return all;
  }
  const bool plain = euler || angles.size() == 2 || is_constant(table, angles[2]) ||
                     has_weight_sum(table, angles[2]) || options.weighted;
  if (plain || is_positive(table, angles[2])) {
    for (const ColumnConvention& convention : AnglePair(table, angles[0], angles[1]).readings())
      all.push_back({convention, angles, plain ? Support::good : Support::weak});
  }
  return all;
}

Layout from_numbers(const Table& table, const ReadOptions& options) {
  const auto& given = options.columns;
  const auto euler = euler_columns(table, given);
  const Indices columns = euler.value_or(columns_from(table, 0));
  if (given || table.columns > 5) {
    const ColumnConvention convention = given.value_or(ColumnConvention{});
    return with_extras(table, convention,
                       convention.count() == 3 ? columns_from(table, first_cartesian(table))
                                               : angle_columns(table, columns),
                       euler   ? "as Euler angles"
                       : given ? "as given"
                               : "",
                       options.normalise && !options.weighted && !euler);
  }
  std::vector<Candidate> best = list_candidates(table, euler, options);
  if (best.empty()) {
    throw InputError(table.where(AnglePair(table, columns[0], columns[1]).last_misfit()) +
                     ": the values fit no convention of two angles");
  }
  const Support support = std::ranges::max(best, {}, &Candidate::support).support;
  std::erase_if(best, [&](const Candidate& c) { return c.support < support; });
  const bool xyz = best[0].convention.kind == Kind::xyz;
  if (!xyz)
    AnglePair(table, best[0].columns[0], best[0].columns[1])
        .require_plain_unit(best[0].convention.kind);
  if (best.size() == 1 && (xyz || support > Support::weak)) {
    return with_extras(table, best[0].convention, best[0].columns,
                       xyz     ? ""
                       : euler ? "as Euler angles"
                               : "by range");
  }
  std::vector<ColumnConvention> conventions(best.size());
  std::ranges::transform(best, conventions.begin(), &Candidate::convention);
  throw InputError(
      fmt::format("{}: {} {}", table.file,
                  xyz ? "the columns could be x y z, or two angles and a radius or weight; choose"
                  : support == Support::weak
                      ? "the rows lie on no sphere as x y z; two angles and a weight or radius fit"
                      : "the angles fit several conventions; choose",
                  column_flags(conventions)));
}

/// The names may fit once the table is turned, or once the words around them are left out.
Layout from_loose_header(const Table& table) {
  std::vector<std::string> names = table.headings;
  std::erase_if(names, [](const auto& name) { return parse_heading(name).role == Role::other; });
  std::vector<std::string> warnings;
  for (; names.size() > table.columns && !is_coordinate(parse_heading(names.back()).role);
       names.pop_back())
    warnings.push_back("the column " + quoted_excerpt(names.back()) + " is empty");
  if (auto layout = from_header(table, names)) {
    layout->warnings = std::move(warnings);
    return *layout;
  }
  ask_for_columns(fmt::format("{}: the header names {} quantities, but the rows have {} values",
                              table.where(0), names.size(), table.columns));
}

}  // namespace

void orient(Table& table, const std::optional<ColumnConvention>& given) {
  // A header may leave out one name.
  const std::size_t names = table.headings.size();
  if (names > 0 && (names == table.columns || names + 1 == table.columns)) return;
  if (are_euler_angles(table.headings)) table.headings.clear();
  turn_rows_into_points(table, given);
}

Layout find_layout(const Table& table, const ReadOptions& options) {
  const auto& given = options.columns;
  std::optional<Layout> named;
  try {
    if (table.row_word != "column") named = from_header(table, table.headings, given.has_value());
  } catch (const InputError&) {
    if (!given) throw;
  }
  if (!given && !table.headings.empty()) return named ? *named : from_loose_header(table);
  if (given && named && named->coordinates.size() == given->count()) {
    if (given->count() == 2) named->convention = *given;
    named->basis = "as given";
    return *named;
  }
  Layout layout = from_numbers(table, options);
  layout.names.resize(table.columns);
  return layout;
}

}  // namespace tdesign
