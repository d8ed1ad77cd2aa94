// A Cholesky factor in single precision. It takes a quarter of a Matrix's memory and half of its
// time, and is good as a preconditioner for condition numbers up to about 1e5.
#pragma once

#include <functional>

#include "tdesign/lib/levenberg_marquardt.hpp"

namespace tdesign {

/// The lower triangle of a symmetric matrix, and then of its factor L.
class SingleFactor {
 public:
  explicit SingleFactor(std::size_t order);

  /// For i >= j.
  float& operator()(std::size_t i, std::size_t j) {
    const std::size_t first = j / width * width;
    return panels_[j / width][(j - first) * (order_ - first) + i - first];
  }

  /// As the functions for a Matrix. The results do not depend on the threads.
  friend bool cholesky(SingleFactor& a);
  friend void solve_lower(const SingleFactor& factor, std::span<double> b);
  friend void solve_lower_transposed(const SingleFactor& factor, std::span<double> b);

 private:
  static constexpr std::size_t width = 384;

  std::size_t order_;
  std::vector<std::vector<float>>
      panels_;  ///< Columns, from the panel's first diagonal entry down.
};

/// levenberg_marquardt() on such a factor, for which `linearise` takes the place of the model's
/// own. It keeps a factor for as long as that serves, so one is enough close to a zero.
Summary levenberg_marquardt_in_single(
    const Objective& objective, GaussNewtonModel& model,
    const std::function<void(std::span<const double> x, SingleFactor& normal)>& linearise,
    std::vector<double>& x, const LevenbergMarquardtOptions& options);

}  // namespace tdesign
