#pragma once

#include <vector>

#include "tdesign/harmonics/zonal_series.hpp"

namespace tdesign {

/// Two zonal series of one degree. Long ones are also held as piecewise polynomials, whose values
/// cost the same at any degree, and keep about eleven digits. Building takes O(degree^2) time.
///
/// A place in the table is density() sqrt(1 - |z|), plus south() where z < 0. Its whole part is the
/// piece, and the rest, less a half, is the polynomials' argument.
class ZonalTable {
 public:
  static constexpr int terms = 8;

  ZonalTable() = default;
  ZonalTable(const ZonalSeries& first, const ZonalSeries& second);

  const ZonalSeries& first() const { return first_; }
  const ZonalSeries& second() const { return second_; }

  bool has_pieces() const { return !coefficients_.empty(); }
  double density() const { return density_; }
  double south() const { return density_ + 1; }

  /// A piece's coefficients from the highest power down, with those of the two series taking turns.
  const double* piece(int number) const { return &coefficients_[2 * terms * number]; }

 private:
  ZonalSeries first_, second_;
  double density_ = 0;
  std::vector<double> coefficients_;
};

}  // namespace tdesign
