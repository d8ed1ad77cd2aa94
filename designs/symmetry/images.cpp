#include "tdesign/designs/symmetry/images.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/symmetry/finder.hpp"

namespace tdesign {
namespace {

/// Bounds the rounding in an image of a point, and in the angle by which its row was moved.
constexpr double image_error = 2e-15;

/// The mean of a point's nearby images lies on their mirror or axis. One that is there keeps every
/// bit.
Vec3 snapped(const Group& group, Vec3 point, double tolerance) {
  // The images round an axis of high order are not all near at first.
  for (int round = 0; round < 8; ++round) {
    Vec3 sum;
    double farthest = 0;
    for (const Isometry& g : group.elements) {
      const double gap = norm(g(point) - point);
      if (gap > 2 * tolerance) continue;
      sum = sum + g(point);
      farthest = std::max(farthest, gap);
    }
    if (farthest == 0 || (round > 0 && farthest < 1e-15)) break;
    point = normalised(sum);
  }
  const auto cleaned = [](double c) { return std::abs(c) < 2e-16 ? 0 : c; };
  return {cleaned(point.x), cleaned(point.y), cleaned(point.z)};
}

/// The shells that the `leaders` of the rows have. There are none if an orbit lies in several.
std::vector<Shell> shells_of_rows(const std::vector<Shell>& shells,
                                  std::span<const std::size_t> row_of_point,
                                  std::span<const std::size_t> leaders) {
  std::vector<Shell> parts;
  std::vector<const Shell*> shell_of_row(leaders.size());
  for (const Shell& shell : shells) {
    Shell& part = parts.emplace_back(Shell{shell.b, shell.length, {}, shell.label});
    for (std::size_t k = 0; k < shell.members.size(); ++k) {
      if (shell.members[k] >= row_of_point.size()) return {};
      const std::size_t row = row_of_point[shell.members[k]];
      if (const Shell* before = std::exchange(shell_of_row[row], &shell);
          before != nullptr && before != &shell)
        return {};
      if (leaders[row] != shell.members[k]) continue;
      part.members.push_back(row);
      if (k < shell.b_values.size()) part.b_values.push_back(shell.b_values[k]);
    }
  }
  return parts;
}

/// The rows that the design was read from, in their order.
Design given_rows(const Design& design, const OrbitRows& given) {
  const std::vector<double> weights = weights_with_sum(design, 4 * std::numbers::pi);
  Design rows{.is_rule = true,
              .loudspeakers = given.loudspeakers,
              .rows = OrbitRows{given.symmetry},
              .idle_rows = design.idle_rows};
  std::vector<std::size_t> leaders;
  for (std::size_t j = 0; j < design.points.size(); ++j) {
    if (given.row_of_point[j] == leaders.size()) {
      leaders.push_back(j);
      rows.points.push_back(design.points[j]);
      rows.weights.push_back(0);
    }
    rows.weights.at(given.row_of_point[j]) += weights[j];
  }
  rows.shells = shells_of_rows(design.shells, given.row_of_point, leaders);
  return rows;
}

}  // namespace

Expansion::Expansion(Symmetry symmetry, std::span<const Vec3> rows, double tolerance) {
  const Group& group = group_of(symmetry);
  const double most = static_cast<double>(rows.size()) * static_cast<double>(group.order());
  check_point_count(1, std::max<std::int64_t>(2, std::llround(most / 2)));
  require_memory(64 * most, fmt::format("expanding {} orbits", rows.size()));
  for (const Vec3 row : rows) {
    const Vec3 point = snapped(group, row, tolerance);
    displacement = std::max(displacement, 2 * std::asin(norm(point - row) / 2) + image_error);
    const auto is_at = [](Vec3 place) {
      return [place](Vec3 p) { return norm(p - place) < 1e-10; };
    };
    std::size_t fixing = 0;
    for (const Isometry& g : group.elements) {
      const double gap = norm(g(point) - point);
      fixing += gap < 1e-10 ? 1 : 0;
      if (gap < 1e-10 || gap / 2 >= nearest_miss) continue;
      nearest_miss = gap / 2;
      nearest_row = sizes.size();
    }
    const bool general = fixing == 1;
    const std::size_t first = points.size();
    for (const Isometry& g : group.elements) {
      if (general || std::ranges::none_of(std::span(points).subspan(first), is_at(g(point))))
        points.push_back(g(point) + Vec3{});
    }
    row_of_point.resize(points.size(), sizes.size());
    sizes.push_back(points.size() - first);
  }
}

Expansion::Expansion(std::span<const Vec3> rows) : points(rows.begin(), rows.end()) {
  check_point_count(1, 2 * static_cast<std::int64_t>(rows.size()));
  for (const Vec3 row : rows) points.push_back(Vec3{} - row);
  for (std::size_t j = 0; j < points.size(); ++j) row_of_point.push_back(j % rows.size());
}

std::optional<std::pair<std::size_t, std::size_t>> Expansion::repeated_orbit(
    double tolerance) const {
  if (sizes.empty()) return std::nullopt;
  const PointTree tree(points);
  Neighbours near;
  for (std::size_t row = 0, end = 0; row < sizes.size(); ++row) {
    end += sizes[row];
    tree.find(points[end - 1], 2, near);
    for (std::size_t k = 0; k < near.count && near.squared_chord[k] <= tolerance * tolerance; ++k) {
      const std::size_t other = row_of_point[near.index[k]];
      if (other != row) return std::pair{std::min(row, other), std::max(row, other)};
    }
  }
  return std::nullopt;
}

void add_images_to_shells(const OrbitRows& rows, std::vector<Shell>& shells) {
  if (shells.empty()) return;
  std::vector<std::vector<std::size_t>> images(rows.row_of_point.size());
  for (std::size_t j = 0; j < images.size(); ++j) images[rows.row_of_point[j]].push_back(j);
  for (Shell& shell : shells) {
    for (std::size_t k = 0, count = shell.members.size(); k < count; ++k) {
      const std::span<const std::size_t> orbit = images[shell.members[k]];
      shell.members[k] = orbit.front();
      shell.members.insert(shell.members.end(), orbit.begin() + 1, orbit.end());
      if (shell.b_values.empty()) continue;
      const double b = shell.b_values[k];
      shell.b_values.resize(shell.members.size(), b);
    }
  }
}

std::vector<std::pair<std::size_t, std::size_t>> repeated_rows(std::span<const Vec3> points,
                                                               std::size_t rows,
                                                               std::span<const Shell> shells) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  const auto look_among = [&](std::span<const Vec3> part, const auto& point_of) {
    const std::vector<std::uint32_t> first = first_twins(part);
    for (std::size_t k = 0; k < first.size(); ++k) {
      const std::size_t earlier = point_of(first[k]) % rows, later = point_of(k) % rows;
      if (earlier < later && point_of(first[k]) < rows) pairs.emplace_back(earlier, later);
    }
  };
  if (shells.empty()) look_among(points, [](std::size_t k) { return k; });
  for (const Shell& shell : shells)
    look_among(members_of(shell, points), [&](std::size_t k) { return shell.members[k]; });
  std::ranges::sort(pairs);
  return pairs;
}

std::vector<double> for_each_point(std::span<const double> of_rows,
                                   std::span<const std::size_t> sizes) {
  std::vector<double> values;
  for (std::size_t row = 0; row < of_rows.size(); ++row)
    values.insert(values.end(), sizes[row], of_rows[row]);
  return values;
}

bool are_whole_weights(std::span<const double> of_rows, std::span<const std::size_t> sizes,
                       double tolerance) {
  if (of_rows.empty()) return false;
  const auto is_usual = [&](double sum) {
    return std::abs(sum - 1) <= tolerance ||
           std::abs(sum / (4 * std::numbers::pi) - 1) <= tolerance;
  };
  const double sum = WeightStatistics(of_rows).sum;
  return (is_usual(sum) || is_usual(sum * static_cast<double>(std::ranges::max(sizes)))) &&
         !WeightStatistics(for_each_point(of_rows, sizes)).has_usual_sum(tolerance);
}

double snapping_angle(double coordinate_error) {
  return std::clamp(6 * coordinate_error, 1e-9, 0.01);
}

Design one_of_each_orbit(const Design& design, std::optional<Symmetry> symmetry) {
  constexpr double tolerance = 1e-6;
  if (design.rows && design.rows->row_of_point.size() == design.points.size() &&
      (!symmetry || symmetry_names(*symmetry) == design.rows->symmetry))
    return given_rows(design, *design.rows);
  if (!symmetry && design.run) symmetry = symmetry_names.parse(design.run->symmetry);
  const std::vector<double> relative = relative_weights(design.weights);
  SymmetryFinder finder(design.points, relative, tolerance);
  const auto found = symmetry ? finder.find(*symmetry, Orientation::usual)
                              : finder.find_largest(Orientation::usual);
  const std::string name =
      symmetry_names(found ? found->arrangement.symmetry : symmetry.value_or(Symmetry::none));
  if (!found) {
    throw InputError(
        fmt::format("the points are not distinct orbits of {} symmetry in its usual orientation, "
                    "to within {:g}",
                    name, tolerance));
  }

  // The point that lies furthest towards this, which has no symmetry and no negative coordinate.
  constexpr Vec3 inside{0.2113, 0.0071, 0.9774};
  const std::vector<double> weights = weights_with_sum(design, 4 * std::numbers::pi);
  Design rows{.is_rule = true, .rows = OrbitRows{name}};
  std::vector<std::size_t> row_of_orbit(design.points.size(), SIZE_MAX), sizes, leaders,
      row_of_point;
  for (std::size_t j = 0; j < design.points.size(); ++j) {
    std::size_t& row = row_of_orbit[found->places[j].orbit];
    if (row == SIZE_MAX) {
      row = sizes.size();
      sizes.push_back(0);
      leaders.push_back(j);
      rows.points.push_back(design.points[j]);
      rows.weights.push_back(weights[j]);
    }
    ++sizes[row];
    row_of_point.push_back(row);
    if (dot(design.points[j], inside) > dot(rows.points[row], inside)) {
      rows.points[row] = design.points[j];
      leaders[row] = j;
    }
    if (std::abs(weights[j] - rows.weights[row]) * static_cast<double>(weights.size()) >
        10 * tolerance)
      throw InputError(fmt::format("point {} has another weight than its images under {} symmetry",
                                   j + 1, name));
  }
  for (std::size_t row = 0; row < sizes.size(); ++row) {
    rows.points[row] = snapped(found->arrangement.group(), rows.points[row], tolerance);
    rows.weights[row] *= static_cast<double>(sizes[row]);
    if (leaders[row] < design.loudspeakers.size())
      rows.loudspeakers.push_back(design.loudspeakers[leaders[row]]);
  }
  rows.shells = shells_of_rows(design.shells, row_of_point, leaders);
  for (IdleRow idle : design.idle_rows) {
    idle.place = idle.place < row_of_point.size() ? row_of_point[idle.place] : sizes.size();
    rows.idle_rows.push_back(idle);
  }
  return rows;
}

}  // namespace tdesign
