#include "tdesign/designs/verify/sigma.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/verify/sigma_blocks.hpp"
#include "tdesign/designs/verify/sigma_lanczos.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/lib/dense/matrix.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {
namespace {

/// A QR decomposition does not square the condition number, and so can show a singular matrix.
double sigma_by_qr(std::span<const Vec3> points, int degree) {
  Matrix y(harmonic_count(degree), points.size());
  basis_matrix(degree, points, y.entries());
  const Matrix factor = factor_by_qr(y);
  for (std::size_t i = 0; i < factor.rows(); ++i) {
    if (std::abs(factor(i, i)) < 1e-15) return 0;
  }
  const auto solve = [&](std::span<double> v) {
    solve_lower(factor, v);
    solve_lower_transposed(factor, v);
  };
  const double sigma = 1 / std::sqrt(largest_of_inverse(factor.rows(), solve));
  const double noise = std::sqrt(largest_eigenvalue(degree, points.size())) *
                       std::numeric_limits<double>::epsilon() *
                       static_cast<double>(std::max(y.rows(), y.columns()) + 100);
  return sigma > noise ? sigma : 0;
}

}  // namespace

Sigma least_singular_value(std::span<const Vec3> points, int degree, double seconds,
                           const std::function<bool()>& proceed) try {
  const auto rows = static_cast<double>(harmonic_count(degree)),
             count = static_cast<double>(points.size());
  const bool is_square = rows == count;
  // No square matrix is so well-conditioned that a few steps would do.
  const bool affords_steps =
      seconds >= (is_square ? 5.0 * degree : 10) * lanczos_step_cost(degree, points.size());
  const double whole = cost_of_blocks(degree, points.size(), 1).seconds;
  const bool affords_blocks =
      std::min(whole, cost_of_blocks(degree, points.size(), max_fold).seconds) <= seconds;
  if (!affords_steps && !affords_blocks) return {std::nullopt, SigmaStatus::upper_bound};

  // The search for an axis takes about 4 microseconds a point, which a small matrix does not repay.
  const bool seeks_axis = whole > 1e-5 * count && (affords_blocks || is_square);
  const AxialOrbits orbits = seeks_axis ? orbits_round_any_axis(points) : without_axis(points);
  const BlockCost blocks = cost_of_blocks(degree, points.size(), orbits.fold());
  const bool blocks_fit = blocks.seconds <= seconds && blocks.bytes < 0.7 * memory_limit();
  // Measured: an ill-conditioned square matrix takes about 30 t steps, and a third as many by
  // blocks.
  const double usual = is_square ? 30.0 * degree / std::min(orbits.fold(), 3) *
                                       lanczos_step_cost(degree, points.size())
                                 : 0;
  if (affords_steps && (!blocks_fit || blocks.seconds > std::max(usual, 0.2))) {
    // The steps that it needs are not known beforehand. Most often they take less time than the
    // factors.
    const LanczosLimits limits{blocks_fit ? blocks.seconds : seconds, !blocks_fit || !is_square};
    if (const auto sigma = sigma_by_lanczos(orbits, degree, limits, proceed))
      return {sigma, SigmaStatus::converged};
  }
  std::optional<double> sigma =
      blocks_fit ? sigma_by_blocks(orbits, degree, proceed) : std::nullopt;
  const bool affords_qr = 3 * rows * count * std::min(rows, count) / flop_rate <= seconds &&
                          24 * rows * count < memory_limit();
  if (!sigma && affords_qr && (!proceed || proceed())) sigma = sigma_by_qr(points, degree);
  return {sigma, sigma ? SigmaStatus::exact : SigmaStatus::upper_bound};
} catch (const std::bad_alloc&) {
  return {};  // The verdict does not need it.
}

}  // namespace tdesign
