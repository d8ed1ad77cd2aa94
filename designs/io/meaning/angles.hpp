// Telling angle conventions apart by the ranges of two columns.
#pragma once

#include "tdesign/designs/io/table/table.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

class AnglePair {
 public:
  AnglePair(const Table& table, std::size_t first, std::size_t second);

  /// Whether a value lies beyond 2 pi, or has a degree sign.
  bool needs_degrees() const { return beyond_radians_ > 0; }

  /// Whole numbers within 2 pi may be a few degrees as well as radians. Throws InputError for them.
  void require_plain_unit(ColumnConvention::Kind kind) const;

  /// The first row that is out of the convention's range, or the number of rows.
  std::size_t first_misfit(const ColumnConvention& convention) const;

  /// The row at which the last convention to fit the first rows fails.
  std::size_t last_misfit() const;

  std::vector<ColumnConvention> readings() const;

  /// What to do when `convention` does not fit. A few bad rows point to no other convention.
  std::string advice_against(const ColumnConvention& convention) const;

 private:
  bool fits(std::size_t row, const ColumnConvention& convention) const;

  const Table& table_;
  std::array<std::size_t, 2> columns_;
  double resolution_;
  std::size_t beyond_radians_ = 0;  ///< Rows with a value beyond 2 pi.
};

/// "--columns a", or "--columns a or --columns b".
std::string column_flags(const std::vector<ColumnConvention>& conventions);

/// The spacing, in radians, to which these columns of angles were rounded. Whole degrees count as
/// rounded, unless they are all round enough to have been chosen.
double angle_step(const Table& table, std::span<const std::size_t> columns, bool degrees);

}  // namespace tdesign
