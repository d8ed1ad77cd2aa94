#include "tdesign/harmonics/fast/pipeline.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/harmonics/fast/meridians.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign {
namespace {

template <class Work>
void timed(double& seconds, const Work& work) {
  const double start = wall_seconds();
  work();
  seconds += wall_seconds() - start;
}

template <class Real>
Gridding<Real> gridding() {
  return std::get<Gridding<Real>>(gridding_kernels());
}

std::vector<RowRange> rows_of_all(RowRange own, const Team& team) {
  std::vector<double> ends(2 * team.size());
  ends[2 * team.rank()] = own.first;
  ends[2 * team.rank() + 1] = own.end;
  team.sum(ends);
  std::vector<RowRange> rows;
  for (std::size_t k = 0; k < ends.size(); k += 2)
    rows.push_back({static_cast<int>(ends[k]), static_cast<int>(ends[k + 1])});
  return rows;
}

}  // namespace

/// Everything that depends on the grid.
template <class Real>
struct Pipeline<Real>::Plan {
  Plan(int degree, int fold, int circle, const Grid& chosen)
      : grid(chosen),
        window(grid.width, grid.oversampling(degree)),
        row_fft(fft_makers<Real>().row_fft(grid.columns())),
        meridians(degree, fold, circle, grid, window),
        sweep(grid, *row_fft) {}

  double cells_per_radian() const { return grid.length / (2 * std::numbers::pi); }

  Grid grid;
  Window window;
  std::unique_ptr<RowFft<Real>> row_fft;
  Meridians<Real> meridians;
  BandSweep<Real> sweep;
};

template <class Real>
Pipeline<Real>::Pipeline(int degree, AxialSymmetry symmetry, const Team& team, StageTimes& times)
    : degree_(degree),
      symmetry_(symmetry),
      team_(team),
      times_(times),
      rings_(degree, symmetry),
      spectra_(degree, Grid::periods_of(symmetry.fold), team),
      second_spectra_(degree, Grid::periods_of(symmetry.fold), team) {}

template <class Real>
Pipeline<Real>::~Pipeline() = default;

template <class Real>
void Pipeline<Real>::set_points(std::span<const Vec3> points, double accuracy) {
  auto count = static_cast<double>(points.size());
  team_.sum({&count, 1});
  set_points(points, Grid::choose<Real>(degree_, Grid::periods_of(symmetry_.fold),
                                        static_cast<std::size_t>(count), accuracy));
}

template <class Real>
void Pipeline<Real>::set_points(std::span<const Vec3> points, const Grid& grid) {
  if (!plan_ || plan_->grid != grid)
    plan_ = std::make_unique<Plan>(degree_, symmetry_.fold, rings_.circle(), grid);
  times_.grid_length = grid.length;
  times_.window_width = grid.width;
  timed(times_.sorting, [&] { nodes_.assign(grid, points); });
  spectra_.reshape(rows_of_all(nodes_.rows(), team_));
}

template <class Real>
void Pipeline<Real>::expect_workers() {
  rings_.expect_workers();
  pairs_.reserve(2 * static_cast<std::size_t>(degree_ + 16) * thread_count());
}

template <class Real>
std::span<Real> Pipeline<Real>::pairs_of(int m, int worker) {
  return {&pairs_[2 * static_cast<std::size_t>(degree_ + 16) * worker],
          2 * static_cast<std::size_t>(degree_ + 1 - m)};
}

template <class Real>
void Pipeline<Real>::to_rows(const Source& expansion) {
  expect_workers();
  const auto fill = [&](int m, std::complex<Real>* rings, int worker) {
    expansion(m, pairs_of(m, worker));
    rings_.synthesise(m, pairs_of(m, worker).data(), rings, worker);
  };
  timed(times_.orders, [&] { plan_->meridians.to_rows(fill, spectra_); });
  spectra_.to_rows();
}

template <class Real>
void Pipeline<Real>::from_rows(const RowSpectra<Real>& spectra, const Sink& sums) {
  expect_workers();
  const auto read = [&](int m, const std::complex<Real>* rings, int worker) {
    const std::span<Real> pairs = pairs_of(m, worker);
    rings_.adjoint(m, rings, pairs.data(), worker);
    for (std::size_t k = 1; m == 0 && k < pairs.size(); k += 2) pairs[k] = 0;
    sums(m, pairs);
  };
  spectra.to_orders();
  timed(times_.orders, [&] { plan_->meridians.to_rings(spectra, read); });
}

template <class Real>
void Pipeline<Real>::adjoint(const double* weights, const Sink& sums) {
  const auto spread = [&, kernel = gridding<Real>().spread](const Band<Real>& band) {
    kernel(plan_->window, band, weights);
  };
  timed(times_.spreading, [&] { plan_->sweep.run(nodes_, nullptr, &spectra_, spread); });
  from_rows(spectra_, sums);
}

template <class Real>
void Pipeline<Real>::synthesise(const Source& expansion, double* values) {
  to_rows(expansion);
  const auto interpolate = [&, kernel = gridding<Real>().values](const Band<Real>& band) {
    kernel(plan_->window, band, values);
  };
  timed(times_.interpolation, [&] { plan_->sweep.run(nodes_, &spectra_, nullptr, interpolate); });
}

template <class Real>
void Pipeline<Real>::gradient(const Source& expansion, std::span<const Vec3> points,
                              double least_sine, std::span<Vec3> gradients) {
  to_rows(expansion);
  const double cells = plan_->cells_per_radian();
  const auto interpolate = [&, kernel = gridding<Real>().slopes](const Band<Real>& band) {
    kernel(plan_->window, band, gradients);
  };
  const auto to_cartesian = [&](std::size_t i) {
    const Vec3 p = points[i];
    const double sine = std::sqrt(p.x * p.x + p.y * p.y), south = cells * gradients[i].x;
    if (sine == 0) {  // At a pole, locate() takes phi to be zero.
      gradients[i] = {south * p.z, 0, 0};
      return;
    }
    const double inverse = 1 / sine, bounded = std::min(inverse, 1 / least_sine);
    const double out = south * p.z * inverse, east = -cells * gradients[i].y * bounded * bounded;
    gradients[i] = {out * p.x - east * p.y, out * p.y + east * p.x, -south * sine};
  };
  timed(times_.interpolation, [&] {
    plan_->sweep.run(nodes_, &spectra_, nullptr, interpolate);
    parallel_for(gradients.size(), 2048, true, to_cartesian);
  });
}

template <>
void Pipeline<float>::adjoint_gradient(std::span<const Vec3> points, std::span<const Vec3> moves,
                                       std::span<const double> amounts, double least_sine,
                                       const Sink& sums) {
  const double cells = plan_->cells_per_radian();
  Points on_grid(points.size());
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Vec3 p = points[i], v = moves[i];
    const double sine = std::sqrt(p.x * p.x + p.y * p.y), bounded = 1 / std::max(sine, least_sine);
    on_grid[i].x =
        cells * (sine == 0 ? v.x * p.z : p.z * (v.x * p.x + v.y * p.y) / sine - v.z * sine);
    on_grid[i].y = cells * (v.x * p.y - v.y * p.x) * bounded * bounded;
  }
  for (std::size_t i = 0; i < amounts.size(); ++i) on_grid[i].z = amounts[i];
  const auto spread = [&, kernel = gridding<float>().spread_slopes](const Band<float>& band) {
    kernel(plan_->window, band, on_grid.data());
  };
  timed(times_.spreading, [&] { plan_->sweep.run(nodes_, nullptr, &spectra_, spread); });
  from_rows(spectra_, sums);
}

template <>
void Pipeline<float>::gradient_and_back(const Source& expansion, std::span<const Gain> gains,
                                        double least_sine, const Sink& sums) {
  const double cells = plan_->cells_per_radian();
  to_rows([&, factor = static_cast<float>(cells * cells)](int m, std::span<float> pairs) {
    expansion(m, pairs);
    for (float& value : pairs) value *= factor;
  });
  second_spectra_.reshape(spectra_.rows());
  const auto respread = [&, kernel = gridding<float>().respread](const Band<float>& band) {
    Respreading how{.least_sine = static_cast<float>(least_sine),
                    .gains = gains.empty() ? nullptr : gains.data(),
                    .value_unit = static_cast<float>(1 / (cells * cells))};
    for (int j = 0; j <= Grid::band_rows; ++j)
      how.sines[j] = static_cast<float>(std::sin((band.number * Grid::band_rows + j) / cells));
    kernel(plan_->window, band, how);
  };
  timed(times_.spreading, [&] { plan_->sweep.run(nodes_, &spectra_, &second_spectra_, respread); });
  from_rows(second_spectra_, sums);
}

template class Pipeline<double>;
template class Pipeline<float>;

}  // namespace tdesign
