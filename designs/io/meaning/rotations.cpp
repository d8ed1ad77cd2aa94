#include "tdesign/designs/io/meaning/rotations.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/io/meaning/radii.hpp"
#include "tdesign/designs/io/text/headings.hpp"

namespace tdesign {
namespace {

/// Three angles of which two go more than half way round. A header settles which they are.
std::optional<std::string> as_euler_angles(const Table& table, bool any_radii) {
  std::vector<std::size_t> angles;
  for (std::size_t c = 0; c < std::min(table.columns, table.headings.size()); ++c) {
    const Heading heading = parse_heading(table.headings[c]);
    if (heading.role == Role::x) return std::nullopt;
    if (is_angle(heading.role) || heading.euler_place > 0) angles.push_back(c);
  }
  const bool named = !table.headings.empty();
  const std::size_t first = table.columns > 3 && counts_in_ones(table.column(0)) ? 1 : 0;
  if (!named && table.columns >= first + 3) angles = {first, first + 1, first + 2};
  if (angles.size() != 3 || (!named && has_weight_sum(table, angles[2]))) return std::nullopt;
  std::array<double, 3> spreads{};
  double least = 0, reach = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto [low, high] = std::ranges::minmax(table.column(angles[k]));
    spreads.at(k) = high - low;
    least = std::min(least, low);
    reach = std::max({reach, -low, high});
  }
  std::ranges::sort(spreads);
  if (spreads[0] == 0) return std::nullopt;
  if (are_euler_angles(table.headings)) return "rotations, since all three Euler angles vary";
  const double half_turn = 1.001 * (reach > 6.3 ? 180 : std::numbers::pi);
  const bool lengths = !named && least < 0;
  if (reach > 2 * half_turn || spreads[0] > half_turn || spreads[1] <= half_turn ||
      (lengths && any_radii) || (!named && Radii(table, angles).mostly_agree()))
    return std::nullopt;
  return "Euler angles, since two of three angles span more than half a turn" +
         (lengths ? spelled(" (if they are x y z, `--normalise` takes their directions)") : "");
}

}  // namespace

std::optional<std::string> other_meaning(const Table& table, const std::optional<Table>& weights,
                                         bool any_radii) {
  const std::size_t columns = table.columns + (weights ? 1 : 0);
  if (table.rows < 3 || columns > 20) return std::nullopt;
  const auto length = [&](std::size_t row, std::size_t first, std::size_t width) {
    double sum = 0;
    for (std::size_t c = first; c < first + width; ++c)
      sum += std::pow(c < table.columns ? table.at(row, c) : weights.value().values[row], 2);
    return std::sqrt(sum);
  };
  const auto on_sphere = [&](std::size_t first, std::size_t width, double radius) {
    std::size_t row = 0;
    while (row < table.rows && std::abs(length(row, first, width) - radius) < 0.02 * radius) ++row;
    return row == table.rows;
  };
  std::size_t directions = 0;
  for (std::size_t first = 0; first + 3 <= columns; ++first)
    directions += on_sphere(first, 3, 1) ? 1 : 0;
  if (directions >= 3 && columns >= 9 && table.headings.empty()) return "rotation matrices";
  for (std::size_t first = 0; first + 4 <= columns && directions == 0; ++first) {
    const double radius = length(0, first, 4);
    bool found = on_sphere(first, 4, radius);
    // Other radii may come from one large constant, such as a b-value, or from three coordinates.
    for (std::size_t c = first; c < first + 4 && found && std::abs(radius - 1) > 0.02; ++c)
      found = !on_sphere(c, 1, length(0, c, 1)) && (c > first + 1 || !on_sphere(c, 3, radius));
    if (found)
      return "quaternions, or other points on the sphere in four dimensions, since four columns "
             "have the same length in every row";
  }
  return directions == 0 ? as_euler_angles(table, any_radii) : std::nullopt;
}

}  // namespace tdesign
