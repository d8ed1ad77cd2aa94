#pragma once

#include <optional>

#include "tdesign/designs/io/table/table.hpp"

namespace tdesign {

/// How well the lengths of the rows of some columns agree.
struct Radii {
  /// One column gives absolute values; three give Cartesian lengths.
  Radii(const Table& table, std::span<const std::size_t> columns);

  bool agree() const { return outliers == 0; }
  bool mostly_agree() const { return 2 * outliers < lengths.size() + (unit ? 1 : 0); }

  /// Names the first row that disagrees.
  std::string complaint(const Table& table) const;

  /// The shells that the lengths make, if they disagree and make any.
  std::vector<Shell> shells() const;

  /// Whether the longest row has length 1, as in a scanner's table of plain or scaled vectors.
  bool reach_one() const {
    return std::abs(std::ranges::max(lengths) - 1) <= 2 * allowance(resolution);
  }
  bool are_scaled_shells() const { return reach_one() && !shells().empty(); }

  /// How far rounding to `step` lets a length be from the median.
  double allowance(double step) const;

  std::vector<double> lengths;
  double median = 0;
  double resolution = 0;  ///< The spacing that the columns' digits can express.
  bool unit = false;      ///< Whether the median is 1, to rounding.
  std::size_t outliers = 0, first_outlier = 0;  ///< Rows beyond rounding of the median, or zero.
  double outlying_radius = 0;
};

}  // namespace tdesign
