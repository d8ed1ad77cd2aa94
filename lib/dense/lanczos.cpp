#include "tdesign/lib/dense/lanczos.hpp"

#include <cmath>

#include <algorithm>
#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {

// Shifted to just beyond that eigenvalue, the matrix is definite. Bisection finds the shift, and
// inverse iteration with the same pivots gives the eigenvector.
RitzValue extreme_eigenvalue(std::span<const double> diagonal, std::span<const double> off_diagonal,
                             bool largest) {
  const std::size_t n = diagonal.size();
  const double sign = largest ? -1 : 1;
  std::vector<double> pivots(n), vector(n, 1);
  const auto is_definite = [&](double shift) {
    for (std::size_t i = 0; i < n; ++i) {
      pivots[i] = sign * diagonal[i] - shift -
                  (i > 0 ? std::pow(off_diagonal[i - 1], 2) / pivots[i - 1] : 0);
      if (!(pivots[i] > 0)) return false;
    }
    return true;
  };
  const double reach = 2 * (norm(diagonal) + norm(off_diagonal)) + 1e-100;
  double below = -reach, above = reach;
  for (int step = 0; step < 80; ++step)
    (is_definite((below + above) / 2) ? below : above) = (below + above) / 2;
  is_definite(below);
  // The signs of the off-diagonal do not matter. With minus signs the eigenvector is positive.
  for (int round = 0; round < 2; ++round) {
    for (std::size_t i = 1; i < n; ++i)
      vector[i] += std::abs(off_diagonal[i - 1]) / pivots[i - 1] * vector[i - 1];
    for (std::size_t i = n; i-- > 0;)
      vector[i] =
          (vector[i] + (i + 1 < n ? std::abs(off_diagonal[i]) * vector[i + 1] : 0)) / pivots[i];
    scale(1 / std::ranges::max(vector), vector, vector);
  }
  return {sign * above, vector.back() / norm(vector)};
}

RitzBounds lanczos(const SymmetricOperator& apply, std::vector<double> start,
                   const std::function<bool(const RitzBounds&)>& done) {
  std::vector<double> current = std::move(start), previous(current.size()), next(current.size());
  scale(1 / norm(current), current, current);
  std::vector<double> alphas, betas;
  double beta = 0;
  for (std::int64_t steps = 1, next_look = 1;; ++steps) {
    apply(current, next);
    add_scaled(next, -beta, previous, next);
    const double alpha = dot(next, current);
    add_scaled(next, -alpha, current, next);
    beta = norm(next);
    alphas.push_back(alpha);
    const bool exhausted = !(beta > 1e-13 * std::abs(alpha));
    if (exhausted || steps == next_look) {
      RitzBounds bounds{extreme_eigenvalue(alphas, betas, false),
                        extreme_eigenvalue(alphas, betas, true), steps};
      bounds.smallest.error *= beta;
      bounds.largest.error *= beta;
      if (done(bounds) || exhausted) return bounds;
      next_look = steps + 1 + steps / 32;  // A look costs O(steps).
    }
    betas.push_back(beta);
    previous.swap(current);
    scale(1 / beta, next, current);
  }
}

}  // namespace tdesign
