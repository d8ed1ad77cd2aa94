#include "tdesign/designs/generate/start/extremal.hpp"

#include <algorithm>

#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/solve/unknowns.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/kernels/zonal_rows.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/dense/matrix.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// -log det(K + ridge) / |G|, with K_ij = K(x_i . x_j).
class LogDeterminant {
 public:
  LogDeterminant(int degree, const Unknowns& unknowns)
      : unknowns_(unknowns),
        kernel_(ZonalSeries::reproducing_kernel(degree)),
        slope_(kernel_.derivative()),
        matrix_(unknowns.total(), unknowns.total()) {}

  /// As a fraction of the diagonal.
  void set_ridge(double ridge) { ridge_ = ridge * kernel_.at_one(); }

  double operator()(std::span<const double> x, std::span<double> gradient) {
    const Arrangement& arrangement = unknowns_.arrangement();
    const Points points = arrangement.expand(unknowns_.to_configuration(x).representatives);
    const std::size_t n = points.size();
    kernel_matrix(kernel_, points, matrix_.entries());
    for (std::size_t i = 0; i < n; ++i) matrix_(i, i) += ridge_;
    if (!cholesky(matrix_)) return std::numeric_limits<double>::infinity();
    double value = 0;
    for (std::size_t i = 0; i < n; ++i) value -= 2 * std::log(matrix_(i, i));
    invert_cholesky(matrix_);

    const Columns columns(points);
    Points pulls(n);
    parallel_for(n, 16, n > 200, [&](std::size_t i) {
      std::vector<double> slopes(n + Columns::padding);
      zonal_row(slope_, points[i], columns, 0, slopes.data());
      Vec3 sum;
      for (std::size_t j = 0; j < i; ++j) sum = sum + matrix_(i, j) * slopes[j] * points[j];
      for (std::size_t j = i + 1; j < n; ++j) sum = sum + matrix_(j, i) * slopes[j] * points[j];
      pulls[i] = -2 * tangential(sum, points[i]);
    });
    // Each point of an orbit feels the same pull.
    pulls = arrangement.representatives(pulls);
    for (std::size_t i = 0; i < pulls.size(); ++i)
      unknowns_.set_gradient(x, i, unknowns_.point(x, i), unknowns_.share(i) * pulls[i], gradient);
    return value / static_cast<double>(arrangement.group().order());
  }

 private:
  Unknowns unknowns_;
  ZonalSeries kernel_, slope_;
  Matrix matrix_;
  double ridge_ = 0;
};

}  // namespace

Points extremal_points(Arrangement arrangement, const Points& start, int degree, const Team& team,
                       const Watch& watch) {
  degree = extremal_degree(degree, arrangement.size());
  arrangement.weighted = false;
  const Unknowns unknowns(arrangement);
  LogDeterminant determinant(degree, unknowns);
  const Objective objective = [&](std::span<const double> x, std::span<double> gradient) {
    // The factor's rounding may differ between the processors of the ranks, which must all take the
    // same steps.
    double value = team.rank() == 0 ? determinant(x, gradient) : 0;
    team.broadcast({&value, 1}, 0);
    team.broadcast(gradient, 0);
    return value;
  };
  std::vector<double> x = unknowns.to_vector({start});
  // The determinant changes sign across walls that a descent cannot pass. A ridge lowers them
  // while the points find their places.
  for (const double ridge : {1e-2, 1e-9}) {
    determinant.set_ridge(ridge);
    minimise(objective, x,
             {.solver = Solver::lbfgs,
              .stop = {.scaled_gradient = 1e-9, .max_iterations = 20},
              .initial_step = 1.0 / static_cast<double>(harmonic_count(degree)),
              .callback = [&](const Iteration& state) {
                return watch({"start", arrangement.size(), state.iteration});
              }});
  }
  return unknowns.to_configuration(x).representatives;
}

}  // namespace tdesign
