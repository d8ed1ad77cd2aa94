#include "tdesign/harmonics/zonal_table.hpp"
#include "catch.hpp"
#include "simd.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/harmonics/kernels/zonal_rows.hpp"

using namespace tdesign;

namespace {

/// The sum of P_l(z) up to `degree`, and its derivative, by Bonnet's recurrence.
std::pair<double, double> plain_sums(int degree, double z) {
  long double before = 0, now = 1, slope = 0, sum = 0, slopes = 0;
  for (int l = 0; l <= degree; ++l) {
    sum += now;
    slopes += slope;
    slope = z * slope + (l + 1) * now;
    before = std::exchange(now, ((2.0L * l + 1) * z * now - l * before) / (l + 1));
  }
  return {static_cast<double>(sum), static_cast<double>(slopes)};
}

}  // namespace

TEST_CASE("a zonal table gives its series and their slopes, from pole to pole") {
  const int degree = GENERATE(1, 40, 63, 64, 65, 181, 500);
  const ZonalSeries series = ZonalSeries::from_legendre(degree, [](int) { return 1.0; });
  Points points = spiral_points(301);
  for (const double angle : {0.0, 1e-8, 1e-4, 1e-2, std::numbers::pi / 2}) {
    for (const double sign : {1, -1})
      points.push_back({std::sin(angle), 0, sign * std::cos(angle)});
  }
  const FramedColumns others{Columns(points), Columns(points.size()), Columns(points.size())};
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    const ZonalTable table(series, series.derivative());
    WeightRows rows(points.size());
    constexpr std::size_t begin = 3;
    add_weight_rows(table, {0, 0, 1}, {{1, 0, 0}, {0, 1, 0}}, others, begin, rows);
    const auto [top, steepest] = plain_sums(degree, 1);
    for (std::size_t j = begin; j < points.size(); ++j) {
      const auto [value, slope] = plain_sums(degree, points[j].z);
      CAPTURE(degree, target.name, j);
      CHECK(std::abs(rows.ww[j] - value) < 1e-10 * top);
      CHECK(std::abs(rows.uw[j] - slope * points[j].x) < 1e-10 * steepest);
    }
  }
}
