#include "tdesign/lib/dense/lanczos.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

std::vector<RitzBounds> lanczos_by_blocks(
    const SymmetricOperator& apply, std::vector<double> start, std::span<const std::size_t> ends,
    const std::function<bool(std::span<const RitzBounds>)>& done) {
  struct Recurrence {
    std::vector<double> alphas, betas;
    bool exhausted = false;
  };
  std::vector<Recurrence> blocks(ends.size());
  std::vector<RitzBounds> bounds(ends.size());
  std::vector<double> current = std::move(start), previous(current.size()), next(current.size());
  const auto part = [&](std::vector<double>& v, std::size_t b) {
    return std::span(v).first(ends[b]).subspan(b > 0 ? ends[b - 1] : 0);
  };
  for (std::size_t b = 0; b < ends.size(); ++b)
    scale(1 / norm(part(current, b)), part(current, b), part(current, b));
  for (std::int64_t steps = 1, next_look = 1;; ++steps) {
    apply(current, next);
    for (std::size_t b = 0; b < ends.size(); ++b) {
      auto& [alphas, betas, exhausted] = blocks[b];
      const std::span<double> now = part(current, b), before = part(previous, b),
                              after = part(next, b);
      if (exhausted) continue;
      add_scaled(after, betas.empty() ? 0 : -betas.back(), before, after);
      alphas.push_back(dot(after, now));
      add_scaled(after, -alphas.back(), now, after);
      const double beta = norm(after);
      exhausted = !(beta > 1e-13 * std::abs(alphas.back()));
      if (exhausted || steps == next_look) {
        bounds[b] = {extreme_eigenvalue(alphas, betas, false),
                     extreme_eigenvalue(alphas, betas, true), steps};
        bounds[b].smallest.error *= beta;
        bounds[b].largest.error *= beta;
      }
      betas.push_back(beta);
      scale(exhausted ? 0 : 1 / beta, after, before);
    }
    if (std::ranges::all_of(blocks, &Recurrence::exhausted)) return bounds;
    if (steps == next_look) {
      if (done(bounds)) return bounds;
      next_look = steps + 1 + steps / 32;  // A look costs O(steps).
    }
    previous.swap(current);
  }
}

RitzBounds lanczos(const SymmetricOperator& apply, std::vector<double> start,
                   const std::function<bool(const RitzBounds&)>& done) {
  const std::array ends{start.size()};
  return lanczos_by_blocks(apply, std::move(start), ends,
                           [&](auto bounds) { return done(bounds[0]); })[0];
}

}  // namespace tdesign
