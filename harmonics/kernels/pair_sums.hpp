// Sums of a zonal kernel over unordered pairs of points.
#pragma once

#include "tdesign/harmonics/extended.hpp"
#include "tdesign/harmonics/kernels/columns.hpp"
#include "tdesign/harmonics/zonal_series.hpp"

namespace tdesign {

/// K(z) - 1 and K'(z), for K = sum of (2n + 1) P_n over n = 0..t, from one recurrence.
///
/// K = P'_t + P'_t+1 and (2n + 1) P'_n = P''_n+1 - P''_n-1, so both follow from P''_t-1..P''_t+2.
/// These are Gegenbauer polynomials, scaled here so that u_n+1 = step_n z u_n - u_n-1: two
/// operations a degree, and no division by 1 - z^2.
struct LegendreKernel {
  explicit LegendreKernel(int degree);

  std::vector<double> steps;  ///< From u_1 = 0 and u_2 = 1 to u_t+2.
  double value[4] = {};       ///< K in terms of u_t-1..u_t+2.
  double slope[2] = {};       ///< K' in terms of u_t and u_t+1.
};

/// Any other kernel, at three operations a degree.
struct SeriesKernel {
  ZonalSeries value, slope;
};

/// What a sum over pairs takes and adds to. The two lists are padded like the columns, or are null.
struct PairTerms {
  const Columns& points;
  Columns& forces;
  const double* weights = nullptr;
  double* potentials = nullptr;
};

/// For each i in [begin, end) and each j > i, adds w_j k'(x_i . x_j) x_j to forces[i], and w_j k to
/// potentials[i]; and the same with i and j exchanged. Returns the sum of w_i w_j k(x_i . x_j).
Extended sum_pairs(const LegendreKernel& kernel, const PairTerms& terms, std::size_t begin,
                   std::size_t end);
Extended sum_pairs(const SeriesKernel& kernel, const PairTerms& terms, std::size_t begin,
                   std::size_t end);

}  // namespace tdesign
