#include "tdesign/harmonics/zonal_series.hpp"

#include <algorithm>
#include <cstdlib>
#include <numbers>
#include <numeric>

#include "tdesign/harmonics/extended.hpp"
#include "tdesign/harmonics/kernels/zonal_rows.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

ZonalSeries ZonalSeries::from_legendre(int degree, const std::function<double(int)>& weight) {
  // P_l = sum over k of g_k g_(l-k) T_|l-2k|, with g_k = binomial(2k, k) / 4^k.
  std::vector<Extended> g(degree + 1, 1), sum(degree + 2 - degree % 2);
  for (int k = 1; k <= degree; ++k) g[k] = g[k - 1] * (2 * k - 1) / (2 * k);
  for (int l = 0; l <= degree; ++l) {
    const Extended w = weight(l);
    for (int k = 0; k <= l; ++k) sum[std::abs(l - 2 * k)] += w * g[k] * g[l - k];
  }
  ZonalSeries series;
  for (const Extended& c : sum) series.coefficients_.push_back(narrowed(c));
  return series;
}

ZonalSeries ZonalSeries::reproducing_kernel(int degree) {
  return from_legendre(degree, [](int l) { return (2 * l + 1) / (4 * std::numbers::pi); });
}

ZonalSeries ZonalSeries::derivative() const {
  const std::size_t size = coefficients_.size();
  std::vector<Extended> d(size + 1);
  for (std::size_t n = size - 1; n >= 1; --n)
    d[n - 1] = d[n + 1] + Extended(2 * static_cast<double>(n)) * coefficients_[n];
  d[0] /= 2;
  ZonalSeries series;
  for (std::size_t n = 0; n < size; ++n) series.coefficients_.push_back(narrowed(d[n]));
  return series;
}

double ZonalSeries::at_one() const {
  return narrowed(std::accumulate(coefficients_.begin(), coefficients_.end(), Extended(0)));
}

void kernel_matrix(const ZonalSeries& kernel, std::span<const Vec3> points,
                   std::span<double> matrix) {
  const std::size_t n = points.size();
  const Columns columns(points);
  const double diagonal = kernel.at_one();
  parallel_ranges(n, 16, n > 200, [&](std::size_t begin, std::size_t end) {
    std::vector<double> row(n + Columns::padding);
    for (std::size_t i = begin; i < end; ++i) {
      zonal_row(kernel, points[i], columns, i, row.data());
      row[i] = diagonal;
      std::copy_n(&row[i], n - i, &matrix[i * n + i]);
    }
  });
}

}  // namespace tdesign
