#include "tdesign/designs/io/meaning/radii.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

Radii::Radii(const Table& table, std::span<const std::size_t> columns)
    : lengths(table.rows), resolution(table.resolution(columns)) {
  for (std::size_t row = 0; row < table.rows; ++row) {
    const auto at = [&](std::size_t k) {
      return k < columns.size() ? table.at(row, columns[k]) : 0;
    };
    const Vec3 p{at(0), at(1), at(2)};
    // The slow hypot is needed only where the squares leave the range of a double.
    lengths[row] = std::isnormal(dot(p, p)) ? norm(p) : std::hypot(p.x, p.y, p.z);
  }
  // A few thousand rows settle the median.
  std::vector<double> sorted;
  for (std::size_t row = 0; row < table.rows; row += table.rows / 4096 + 1)
    sorted.push_back(lengths[row]);
  const auto middle = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() / 2);
  std::nth_element(sorted.begin(), middle, sorted.end());
  median = *middle;
  // Whole coordinates on a large sphere, such as millimetres, have been rounded.
  const auto is_whole = [&](std::size_t column) { return are_whole(table.column(column)); };
  if (median > 100 && columns.size() == 3 && std::ranges::all_of(columns, is_whole)) resolution = 1;

  unit = std::abs(median - 1) <= allowance(resolution);
  for (std::size_t row = 0; row < table.rows; ++row) {
    const double miss = std::abs(lengths[row] - median);
    if (lengths[row] > 0 && miss <= allowance(resolution)) continue;
    double own = 0;
    for (const std::size_t column : columns)
      own = std::max(own, table.resolution(row, column, resolution));
    if (lengths[row] > 0 && miss <= allowance(own)) continue;
    if (outliers++ == 0 || (lengths[row] == 0 && outlying_radius > 0)) {
      first_outlier = row;
      outlying_radius = lengths[row];
    }
  }
}

double Radii::allowance(double step) const {
  // Numbers may have passed through single precision before they were printed in full. Very short
  // numbers, like 0.5 beside 0.6, are more likely exact than rounded.
  return std::min(1e-6 * median + 1.8 * step, 0.03 * median);
}

std::vector<Shell> Radii::shells() const {
  return agree() ? std::vector<Shell>() : shells_by_length(lengths, allowance(resolution));
}

std::string Radii::complaint(const Table& table) const {
  if (outlying_radius == 0)
    return table.where(first_outlier) +
           spelled(": a zero vector has no direction; `--skip-empty` leaves out such rows");
  if (const auto found = shells(); !found.empty()) {
    return message(
        "{}: the points lie on {} shells, with radii from {:.6g} to {:.6g}, and not on one sphere "
        "(`--normalise` takes their directions, and judges each shell too)",
        table.where(first_outlier), found.size(), found.front().length.value_or(0),
        found.back().length.value_or(0));
  }
  return message(
      "{}: the radius is {:.9g} where the median radius is {:.9g}, so the points are not on one "
      "sphere (`--normalise` takes their directions)",
      table.where(first_outlier), outlying_radius, median);
}

}  // namespace tdesign
