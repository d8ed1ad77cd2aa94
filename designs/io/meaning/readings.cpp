#include "tdesign/designs/io/meaning/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {
namespace {

using Places = std::vector<std::size_t>;

/// Whether the values rise or fall throughout. Longitudes may start again once.
bool is_monotonic(const std::vector<double>& axis, bool wraps) {
  std::size_t rises = 0, falls = 0;
  for (std::size_t k = 1; k < axis.size(); ++k) {
    rises += axis[k] > axis[k - 1] ? 1 : 0;
    falls += axis[k] < axis[k - 1] ? 1 : 0;
  }
  return rises + falls + 1 == axis.size() &&
         std::min(rises, falls) <= (wraps && axis.size() > 5 ? 1U : 0U);
}

/// Whether all steps but one are alike.
bool is_evenly_spaced(const std::vector<double>& axis) {
  std::size_t changes = 0;
  for (std::size_t k = 2; k < axis.size(); ++k) {
    const double step = axis[k] - axis[k - 1];
    changes += std::abs(step - axis[k - 1] + axis[k - 2]) > 0.05 * std::abs(step) ? 1 : 0;
  }
  return axis.size() > 2 && changes <= (axis.size() > 5 ? 2U : 0U);
}

/// Two monotonic angles are the axes of a grid. As a list they would be one curve on the sphere.
bool are_axes(const Inventory& arrays, std::size_t first, std::size_t second) {
  const Item &a = arrays[first], &b = arrays[second];
  if (a.narrow != 1 || b.narrow != 1 || a.wide < 2 || b.wide < 2) return false;
  const bool dimensioned = !a.dimensions.empty() && !b.dimensions.empty();
  if (dimensioned && a.dimensions == b.dimensions) return false;
  bool unlike_a_list = dimensioned || a.wide != b.wide;
  for (const std::size_t k : {first, second}) {
    const Role role = arrays[k].meaning.role;
    const bool around = role == Role::azimuth || role == Role::other;
    const auto axis = arrays.values(k);
    if ((!around && !is_angle(role)) || !is_monotonic(axis, around)) return false;
    unlike_a_list = unlike_a_list || (around && is_evenly_spaced(axis));
  }
  return unlike_a_list;
}

Reading of_columns(const Inventory& arrays, const Places& columns) {
  return {columns, columns.size() == 2 && are_axes(arrays, columns[0], columns[1])};
}

/// Groups the arrays by the rest of their names, so that xCell goes with yCell and not with yEdge.
std::map<std::string, Places> by_stem(const Inventory& arrays, const Places& places) {
  std::map<std::string, Places> groups;
  for (const std::size_t k : places)
    groups[arrays[k].scope + parse_heading(arrays[k].name.substr(arrays[k].scope.size())).stem]
        .push_back(k);
  return groups;
}

bool repeat_a_role(const Inventory& arrays, const Places& places) {
  std::set<std::pair<Role, int>> roles;
  for (const std::size_t k : places)
    roles.emplace(arrays[k].meaning.role, arrays[k].meaning.euler_place);
  return roles.size() < places.size();
}

std::vector<Reading> list_readings(const Inventory& arrays) {
  std::map<std::tuple<std::string, std::size_t, std::size_t>, Places> alike;
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    const Item& item = arrays[k];
    // X of N x 3 is a list of points.
    if (item.named_column && !item.ignored && item.wide > 1 &&
        (item.narrow == 1 || item.narrow > 4 || is_angle(item.meaning.role)))
      alike[{item.scope, item.narrow, item.wide}].push_back(k);
  }
  std::vector<Reading> found;
  std::set<std::size_t> columns;
  const auto add = [&](const Places& group) {
    if (!name_points(arrays, group)) return false;
    found.push_back(of_columns(arrays, group));
    columns.insert(group.begin(), group.end());
    return true;
  };
  Places angles;
  for (const auto& [key, group] : alike) {
    bool split = false;
    if (repeat_a_role(arrays, group)) {
      for (const auto& [stem, part] : by_stem(arrays, group)) split = add(part) || split;
    }
    if (!split) add(group);
    std::ranges::copy_if(group, std::back_inserter(angles), [&](std::size_t k) {
      return !columns.contains(k) && arrays[k].narrow == 1 && is_angle(arrays[k].meaning.role);
    });
  }
  for (const auto& [stem, pair] : by_stem(arrays, angles)) {
    if (pair.size() == 2 && of_columns(arrays, pair).grid) add(pair);
  }
  std::vector<Reading> all;
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    const Item& item = arrays[k];
    const bool claims = item.named_points && !item.shape.empty() && item.size() != 1;
    if ((item.is_matrix || claims) && !item.ignored && !columns.contains(k)) all.push_back({{k}});
  }
  all.insert(all.end(), found.begin(), found.end());
  return all;
}

/// Puts aside the less likely readings within `scope`, rule by rule, while another is left.
Choice likeliest(const Inventory& arrays, const std::string& scope) {
  Choice choice{.all = list_readings(arrays), .unasked = scope.empty()};
  const auto first = [&](const Reading& r) -> const Item& { return arrays[r.arrays[0]]; };
  std::vector<Reading> left;
  std::ranges::copy_if(choice.all, std::back_inserter(left),
                       [&](const Reading& r) { return first(r).name.starts_with(scope); });
  // Those that still could be points are rivals.
  const auto put_aside = [&](bool rivals, const auto& gives_way) {
    std::vector<Reading> gone, rest;
    for (const Reading& r : left) {
      const auto beats_it = [&](const Reading& other) {
        return &other != &r && gives_way(r, other);
      };
      (std::ranges::any_of(left, beats_it) ? gone : rest).push_back(r);
    }
    if (rest.empty()) return;
    left = std::move(rest);
    if (rivals) choice.rivals.insert(choice.rivals.end(), gone.begin(), gone.end());
  };
  const auto is_matrix = [](const Reading& r) { return r.arrays.size() == 1; };
  const auto is_no_better = [&](const Reading& r, const Reading& other) {
    return first(other).named_points || arrays.count(r) <= arrays.count(other);
  };
  const auto is_beside_grid = [&](const Reading& r, const Reading& grid) {
    return grid.grid && is_matrix(r) && !first(r).named_points;
  };
  const auto unless_all = [&](const auto& unlikely) {
    if (!std::ranges::all_of(left, unlikely)) std::erase_if(left, unlikely);
  };
  unless_all([&](const Reading& r) { return first(r).alias; });
  unless_all([&](const Reading& r) { return is_matrix(r) && first(r).size() == 3; });
  if (left.size() <= 16) {
    put_aside(false,
              [&](const Reading& r, const Reading&) { return holds_indices(arrays, r, left); });
    // An array that has the shape of a grid is a field on it, and no list of points.
    put_aside(false, [&](const Reading& r, const Reading& grid) {
      return is_beside_grid(r, grid) && first(r).size() == arrays.count(grid) &&
             (first(r).wide == first(grid).wide || first(r).narrow == first(grid).wide);
    });
    put_aside(true, [&](const Reading& r, const Reading& other) {
      return !first(r).named_points && is_no_better(r, other) && arrays.fault(r);
    });
    // Vectors beside a matrix. Axes without dimensions of their own often serve a plot.
    put_aside(true, [&](const Reading& r, const Reading& matrix) {
      return !is_matrix(r) && is_matrix(matrix) && first(matrix).wide > 4 &&
             (is_no_better(r, matrix) || (r.grid && first(r).dimensions.empty()));
    });
    // Such as a rotation, or a few values for each of a few times, beside netCDF's own axes.
    put_aside(true, [&](const Reading& r, const Reading& grid) {
      return is_beside_grid(r, grid) && !first(grid).dimensions.empty() && first(r).wide <= 4;
    });
  }
  if (left.empty() && arrays.size() == 1 && arrays[0].narrow > 0) left.push_back({{0}});
  if (left.empty()) {
    std::string hint;
    for (std::size_t k = 0; k < arrays.size() && hint.empty(); ++k)
      hint = matrices_hint(arrays[k].shape);
    throw InputError(message(
        "{} has no {}; name vectors as columns with `--dataset A,B`. Its numeric arrays: {}{}",
        arrays.file(),
        arrays.of_rotations() ? "array of rotations in that form"
                              : "N x 3 or 3 x N array of points",
        arrays.all_listed(), hint));
  }
  if (left.size() > 1) {
    throw InputError(
        message("{} has several arrays that could be the points; choose one with `--dataset`: {}",
                arrays.file(), arrays.listed(left)));
  }
  choice.taken = left.front();
  return choice;
}

/// Of the arrays that the user lists, one that is no column of the points holds their weights.
Reading listed_reading(const Inventory& arrays, Places places) {
  const auto with_weights = [&](const Places& columns, std::size_t weights) {
    Reading reading = of_columns(arrays, columns);
    reading.weights = weights;
    return reading;
  };
  if (places.size() == 2 && arrays[places[0]].narrow > 1 && arrays[places[1]].narrow <= 1)
    return with_weights({places[0]}, places[1]);
  Places columns, others;
  for (const std::size_t k : places) {
    const bool needless = arrays[k].meaning.role == Role::radius && columns.size() > 2;
    columns.push_back(k);
    if (arrays[k].named_column && !needless && !repeat_a_role(arrays, columns)) continue;
    columns.pop_back();
    if (arrays[k].named_weights || !counts_in_ones(arrays.values(k))) others.push_back(k);
  }
  if (!name_points(arrays, columns)) {
    const bool grid = places.size() == 3 && are_axes(arrays, places[0], places[1]);
    return grid ? with_weights({places[0], places[1]}, places[2]) : of_columns(arrays, places);
  }
  // Among several, the names decide as they do without a list.
  return others.size() == 1 ? with_weights(columns, others[0]) : of_columns(arrays, columns);
}

}  // namespace

bool holds_indices(const Inventory& arrays, const Reading& reading,
                   const std::vector<Reading>& all) {
  if (reading.arrays.size() > 1) return false;
  const Item& item = arrays[reading.arrays[0]];
  const auto values = arrays.values(reading.arrays[0]);
  if (values.empty() || !are_whole(values) || std::ranges::min(values) < 0) return false;
  const double top = std::ranges::max(values);
  // Pairs must reach that length, since they might be degrees.
  return top > 1 && std::ranges::any_of(all, [&](const Reading& other) {
           const auto count = static_cast<double>(arrays.count(other));
           return top <= count && (item.narrow != 2 || item.wide <= 4 || top + 1 >= count);
         });
}

bool name_points(const Inventory& arrays, const Places& columns) {
  std::map<Role, int> count;
  std::vector<std::string> headings;
  for (const std::size_t k : columns) {
    ++count[arrays[k].meaning.role];
    headings.push_back(arrays[k].heading);
  }
  return (count[Role::x] > 0 && count[Role::y] > 0 && count[Role::z] > 0) ||
         (count[Role::azimuth] > 0 && count[Role::polar] + count[Role::elevation] > 0) ||
         are_euler_angles(headings);
}

Choice choose_reading(const Inventory& arrays, const std::string& dataset) {
  if (Selection(dataset).names.empty()) return likeliest(arrays, "");
  if (!Selection(dataset).columns.empty())
    return choose_reading(arrays, Selection(dataset).names[0]);
  if (const auto k = arrays.find(dataset)) return {{{*k}}, {}, list_readings(arrays)};
  for (const char* joint : {"/", "."}) {
    const std::string scope = dataset.substr(dataset.starts_with('/') ? 1 : 0) + joint;
    for (std::size_t k = 0; k < arrays.size(); ++k) {
      if (arrays[k].name.starts_with(scope)) return likeliest(arrays, scope);
    }
  }
  Places places;
  for (const std::string& part : Selection(dataset).names) {
    const auto k = arrays.find(part);
    if (!k) {
      throw InputError(fmt::format("{} has no numeric array named '{}'; it has: {}", arrays.file(),
                                   part, arrays.all_listed()));
    }
    places.push_back(*k);
  }
  return {listed_reading(arrays, places), {}, list_readings(arrays)};
}

}  // namespace tdesign
