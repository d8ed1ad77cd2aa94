// Linear least squares by LSQR (Paige and Saunders, 1982).
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace tdesign {

/// A matrix A by its products.
struct LinearMap {
  std::size_t rows = 0, columns = 0;
  std::function<void(std::span<const double> in, std::span<double> out)> apply, apply_transposed;
};

struct LeastSquaresState {
  std::int64_t steps = 0;
  double residual = 0;     ///< An estimate of |b - A x|.
  bool orthogonal = true;  ///< Whether every step so far was kept orthogonal to the earlier ones.
};

/// The x of least norm among those that minimise |b - A x|, or the iterate at which `done` holds.
/// Up to `kept_steps` vectors of the shorter side are stored and kept orthogonal. Within those, an
/// ill-conditioned problem too ends after as many steps as that side is long.
std::vector<double> least_squares(const LinearMap& a, std::vector<double> b, std::size_t kept_steps,
                                  const std::function<bool(const LeastSquaresState&)>& done);

}  // namespace tdesign
