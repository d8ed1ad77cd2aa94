#include "tdesign/designs/expansion/zonal_gram.hpp"

#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

std::size_t place_of(std::size_t order, std::size_t row) {
  return (order + row) * (order + row + 1);
}

}  // namespace

ZonalGram::ZonalGram(const Samples& samples, std::span<const Vec3> points, int order) {
  const std::size_t size = order + 1, rings = 4 * size, batch = 64;
  require_memory(5.4 * std::pow(size, 3) + 8.0 * static_cast<double>(batch * size * size),
                 "a smoothed fit");
  // The points of each narrow band become one ring, at their mean polar angle.
  std::vector<double> weights(rings + batch), moments(weights.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double theta = angle(points[i], {0, 0, 1});
    const auto ring =
        static_cast<std::size_t>(theta / std::numbers::pi * static_cast<double>(rings - 1));
    weights[ring] += samples.weight(i);
    moments[ring] += samples.weight(i) * theta;
  }
  for (std::size_t m = 0; m < size; ++m) blocks_.emplace_back(size - m, size - m);
  Matrix basis(size * size, batch);
  for (std::size_t first = 0; first < rings; first += batch) {
    check_proceed(samples.proceed());
    Points meridian;
    for (std::size_t k = first; k < first + batch; ++k) {
      const double theta = weights[k] > 0 ? moments[k] / weights[k] : 0;
      meridian.push_back({std::sin(theta), 0, std::cos(theta)});
    }
    basis_matrix(order, meridian, basis.entries());
    for (std::size_t m = 0; m < size; ++m) {
      Matrix rows(size - m, batch);
      for (std::size_t k = 0; k < batch; ++k) {
        const double root = std::sqrt(weights[first + k] / (m > 0 ? 2 : 1));  // The mean of cos^2.
        for (std::size_t row = 0; row < rows.rows(); ++row)
          rows(row, k) = root * basis(place_of(m, row) + m, k);
      }
      add_gram(rows, blocks_[m]);
    }
  }
}

void ZonalGram::factorise(double smoothing) {
  factors_ = blocks_;
  for (std::size_t m = 0; m < factors_.size(); ++m) {
    for (std::size_t row = 0; row < factors_[m].rows(); ++row)
      factors_[m](row, row) += smoothing * roughness_of(place_of(m, row)) + 1e-12;
    if (!cholesky(factors_[m])) throw Error("the fit's normal matrix is not positive definite");
  }
}

void ZonalGram::solve(std::span<double> coefficients) const {
  // The cosines of order m are the task 2m, and its sines the one before.
  parallel_for(2 * factors_.size() - 1, 8, factors_.size() > 100, [&](std::size_t task) {
    const std::size_t m = (task + 1) / 2;
    const auto entry = [&](std::size_t row) -> double& {
      return coefficients[task % 2 == 0 ? place_of(m, row) + m : place_of(m, row) - m];
    };
    std::vector<double> own(factors_[m].rows());
    for (std::size_t row = 0; row < own.size(); ++row) own[row] = entry(row);
    solve_lower(factors_[m], own);
    solve_lower_transposed(factors_[m], own);
    for (std::size_t row = 0; row < own.size(); ++row) entry(row) = own[row];
  });
}

}  // namespace tdesign
