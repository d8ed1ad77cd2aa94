#include "tdesign/designs/verify/sigma_lanczos.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/verify/sigma_blocks.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/lib/dense/lanczos.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// A real Fourier transform of the values on each orbit. In its terms Y'Y is block diagonal, as
/// sigma_blocks.hpp explains. The poles come first, and then all orbits for each wave in turn: the
/// constant, and the cosine and sine of each c.
class OrbitWaves {
 public:
  explicit OrbitWaves(const AxialOrbits& orbits)
      : fold_(orbits.fold()),
        orbits_(orbits.arrangement.orbits),
        poles_(orbits.arrangement.kept.size()) {
    for (std::size_t wave = 0; wave < fold_; ++wave) {
      const std::size_t c = (wave + 1) / 2;
      const bool is_alone = 2 * c % fold_ == 0, is_sine = !is_alone && wave % 2 == 0;
      for (const Isometry& g : orbits.arrangement.group().elements) {
        const double phase = static_cast<double>(c) * azimuth(g({1, 0, 0}));
        waves_.push_back(std::sqrt((is_alone ? 1.0 : 2.0) / static_cast<double>(fold_)) *
                         (is_sine ? std::sin(phase) : std::cos(phase)));
      }
      if (is_alone || is_sine) ends.push_back(poles_ + (wave + 1) * orbits_);
    }
  }

  /// Takes the amplitudes of the waves to the values at the points, or `back`.
  void apply(std::span<const double> in, std::span<double> out, bool back) const {
    std::copy_n(in.begin(), poles_, out.begin());
    parallel_for(orbits_, 1024, true, [&](std::size_t i) {
      for (std::size_t a = 0; a < fold_; ++a) {
        double sum = 0;
        for (std::size_t b = 0; b < fold_; ++b)
          sum += back ? waves_[a * fold_ + b] * in[poles_ + i * fold_ + b]
                      : waves_[b * fold_ + a] * in[poles_ + b * orbits_ + i];
        out[poles_ + (back ? a * orbits_ + i : i * fold_ + a)] = sum;
      }
    });
  }

  std::vector<std::size_t> ends;  ///< The index after each block.

 private:
  std::size_t fold_, orbits_, poles_;
  std::vector<double> waves_;
};

/// The smallest of the blocks' least Ritz values, if it has converged. The others need only be
/// settled enough to show that they stay above it.
std::optional<double> converged_least(std::span<const RitzBounds> blocks, double tolerance) {
  const RitzBounds& lowest =
      *std::ranges::min_element(blocks, {}, [](const RitzBounds& b) { return b.smallest.value; });
  const double least = lowest.smallest.value;
  const auto is_settled = [&](const RitzBounds& b) {
    return b.smallest.error <= std::max(tolerance * least, 0.02 * (b.smallest.value - least));
  };
  if (!std::ranges::all_of(blocks, is_settled) || least <= gram_resolution * lowest.largest.value)
    return std::nullopt;
  return least;
}

/// A low estimate of all the steps that a block will need.
double steps_needed(const RitzBounds& b, double tolerance, bool is_square) {
  // Convergence takes about a step for each unit of the condition number, which is at least what
  // the Ritz values show.
  const auto steps = static_cast<double>(b.steps);
  const double needed = 3 * std::sqrt(b.largest.value / std::abs(b.smallest.value));
  if (is_square || steps < 10) return needed;
  // At the edge of a dense spectrum the error bound falls as 1 / steps^2, until one value stands
  // out. That takes a third of the steps which this law would need, or more.
  return std::max(needed, steps * std::sqrt(b.smallest.error / (tolerance * b.smallest.value)) / 3);
}

}  // namespace

double lanczos_step_cost(int degree, std::size_t points) {
  return 0.5 * evaluation_cost(cheapest_evaluator(degree, points), degree, points);
}

std::optional<double> sigma_by_lanczos(const AxialOrbits& orbits, int degree, LanczosLimits limits,
                                       const std::function<bool()>& proceed) {
  const Points points = orbits.arrangement.expand(orbits.representatives);
  const std::size_t rows = harmonic_count(degree);
  const auto transform = make_transform(
      limits.rough ? EvaluatorKind::fast : cheapest_evaluator(degree, points.size()), degree);
  if (limits.rough) dynamic_cast<FastTransform&>(*transform).allow_single_precision();
  // The transform's error is one linear map, so it changes sigma_min by at most that share of the
  // largest singular value.
  transform->set_points(points, limits.rough ? 3e-3 : 1e-8);
  Coefficients expansion(degree);
  std::vector<double> values(points.size());
  const OrbitWaves waves(orbits);
  const auto on_points = [&](std::span<const double> in, std::span<double> out) {
    waves.apply(in, values, false);
    transform->adjoint(values, expansion);
    transform->synthesise(expansion, values);
    waves.apply(values, out, true);
  };
  // The sines of order 0 are no harmonics, so their slots, the odd ones up to 2t + 1, are left out.
  const auto slot = [&](std::size_t i) {
    return i <= static_cast<std::size_t>(degree) ? 2 * i : i + degree + 1;
  };
  const auto on_harmonics = [&](std::span<const double> in, std::span<double> out) {
    for (std::size_t i = 0; i < rows; ++i) expansion.values()[slot(i)] = in[i];
    transform->synthesise(expansion, values);
    transform->adjoint(values, expansion);
    for (std::size_t i = 0; i < rows; ++i) out[i] = expansion.values()[slot(i)];
  };

  // The true error of a Ritz value is nearer the square of its bound.
  const double tolerance = limits.rough ? 1e-2 : 1e-4,
               most_steps = limits.seconds / lanczos_step_cost(degree, points.size());
  const auto is_hopeless = [&](const RitzBounds& b) {
    return static_cast<double>(b.steps) > most_steps ||
           b.smallest.value <= gram_resolution * b.largest.value ||
           (limits.gives_up_early &&
            steps_needed(b, tolerance, rows == points.size()) > most_steps);
  };
  const auto is_done = [&](std::span<const RitzBounds> blocks) {
    return converged_least(blocks, tolerance) || std::ranges::any_of(blocks, is_hopeless) ||
           (proceed && !proceed());
  };
  const std::vector<RitzBounds> blocks =
      points.size() <= rows
          ? lanczos_by_blocks(on_points, random_vector(points.size()), waves.ends, is_done)
          : lanczos_by_blocks(on_harmonics, random_vector(rows), std::array{rows}, is_done);
  const std::optional<double> least = converged_least(blocks, tolerance);
  return least ? std::optional(std::sqrt(*least)) : std::nullopt;
}

}  // namespace tdesign
