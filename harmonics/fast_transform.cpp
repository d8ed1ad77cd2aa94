#include "tdesign/harmonics/fast_transform.hpp"

#include <omp.h>

#include <algorithm>
#include <mutex>
#include <numbers>
#include <optional>

#include "tdesign/harmonics/direct_transform.hpp"
#include "tdesign/harmonics/fast/band_sweep.hpp"
#include "tdesign/harmonics/fast/meridians.hpp"
#include "tdesign/harmonics/kernels/gridding.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Everything that depends on the grid.
struct Plan {
  Plan(int degree, int circle, const Grid& chosen)
      : grid(chosen),
        window(grid.width, grid.oversampling(degree)),
        fft(grid.length),
        meridians(degree, circle, grid, window, fft),
        sweep(grid, fft) {}

  Grid grid;
  Window window;
  Fft fft;
  Meridians meridians;
  BandSweep sweep;
};

template <class Work>
void timed(double& seconds, const Work& work) {
  const double start = omp_get_wtime();
  work();
  seconds += omp_get_wtime() - start;
}

}  // namespace

struct FastTransform::State {
  State(int t, AxialSymmetry symmetry)
      : degree(t), polar_sine(std::min(0.1, 10.0 / t)), rings(t, symmetry) {}

  void visit_grid(const Coefficients& expansion, const BandSweep::Visit& visit) {
    timed(times.legendre, [&] { rings.synthesise(expansion); });
    timed(times.meridians, [&] { plan->meridians.to_rows(rings, spectra); });
    timed(times.interpolation, [&] { plan->sweep.distribute(spectra, nodes, visit); });
  }

  /// Turns derivatives per row and column into vectors; returns the points too near a pole.
  std::vector<std::size_t> to_cartesian(std::span<Vec3> gradients) const {
    const double cells = plan->grid.length / (2 * std::numbers::pi);
    std::vector<std::size_t> polar_points;
    std::mutex listing;
    parallel_for(gradients.size(), 2048, true, [&](std::size_t i) {
      const Vec3 p = points[i];
      const double sine = std::sqrt(p.x * p.x + p.y * p.y);
      if (sine < polar_sine) {
        const std::scoped_lock lock(listing);
        polar_points.push_back(i);
        return;
      }
      const double inverse = 1 / sine, south = cells * gradients[i].x * inverse;
      const double east = -cells * gradients[i].y * inverse * inverse;
      gradients[i] = {south * p.z * p.x - east * p.y, south * p.z * p.y + east * p.x,
                      -south * sine * sine};
    });
    std::sort(polar_points.begin(), polar_points.end());
    return polar_points;
  }

  /// Dividing d/dphi by sin theta would magnify its error. Few orders matter near the poles, so
  /// the recurrence is cheap there.
  void redo_near_poles(const Coefficients& expansion, const std::vector<std::size_t>& indices,
                       std::span<Vec3> gradients) {
    if (indices.empty()) return;
    if (!polar) polar = std::make_unique<DirectTransform>(degree, 1, polar_sine);
    Points near(indices.size()), results(indices.size());
    for (std::size_t k = 0; k < indices.size(); ++k) near[k] = points[indices[k]];
    polar->set_points(near, full_accuracy);
    polar->gradient(expansion, results);
    for (std::size_t k = 0; k < indices.size(); ++k) gradients[indices[k]] = results[k];
  }

  int degree;
  double polar_sine;
  RingTransform rings;
  RowSpectra spectra;
  SortedNodes nodes;
  std::span<const Vec3> points;
  std::unique_ptr<Plan> plan;
  std::unique_ptr<DirectTransform> polar;
  StageTimes times;
};

FastTransform::FastTransform(int degree, AxialSymmetry symmetry)
    : state_(std::make_unique<State>(degree, symmetry)) {}
FastTransform::~FastTransform() = default;

StageTimes& FastTransform::stage_times() { return state_->times; }

void FastTransform::set_points(std::span<const Vec3> points, double accuracy) {
  State& s = *state_;
  const Grid grid = Grid::choose(s.degree, points.size(), accuracy);
  if (!s.plan || s.plan->grid != grid) {
    s.plan = std::make_unique<Plan>(s.degree, s.rings.circle(), grid);
    s.spectra.reshape(s.degree, grid.rows());
  }
  s.times.grid_length = grid.length;
  s.times.window_width = grid.width;
  s.points = points;
  timed(s.times.sorting, [&] { s.nodes.assign(grid, points); });
}

void FastTransform::adjoint(std::span<const double> weights, Coefficients& sums) {
  State& s = *state_;
  const auto visit = [&](std::span<const Node> nodes, double* const* rows) {
    spread(s.plan->window, nodes, weights.empty() ? nullptr : weights.data(), rows);
  };
  timed(s.times.spreading, [&] { s.plan->sweep.collect(s.nodes, visit, s.spectra); });
  timed(s.times.meridians, [&] { s.plan->meridians.to_rings(s.spectra, s.rings); });
  timed(s.times.legendre, [&] { s.rings.adjoint(sums); });
  for (int l = 0; l <= s.degree; ++l) sums.sine(l, 0) = 0;
}

void FastTransform::synthesise(const Coefficients& expansion, std::span<double> values) {
  State& s = *state_;
  s.visit_grid(expansion, [&](std::span<const Node> nodes, double* const* rows) {
    interpolate_values(s.plan->window, nodes, rows, values.data());
  });
}

void FastTransform::gradient(const Coefficients& expansion, std::span<Vec3> gradients) {
  State& s = *state_;
  s.visit_grid(expansion, [&](std::span<const Node> nodes, double* const* rows) {
    interpolate_slopes(s.plan->window, nodes, rows, gradients);
  });
  timed(s.times.interpolation,
        [&] { s.redo_near_poles(expansion, s.to_cartesian(gradients), gradients); });
}

}  // namespace tdesign
