#include "tdesign/designs/start/climb.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/start/gram_sampler.hpp"
#include "tdesign/designs/start/repulsion.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

// All by measurement. Shares of the climb: the ridge fades over the first, and the moves over the
// last.
constexpr double ridge_share = 0.3, fading_share = 0.35;
constexpr double first_ridge = 0.02;

/// The move, times t^2, for a unit of the gradient's running mean; and the longest, in mean
/// spacings.
constexpr double climbing_rate = 0.012, climbing_momentum = 0.8, longest_move = 0.007;

/// A shift below zero makes the modes under it grow, and push the points until they are lifted. It
/// reaches for this singular value, and gives way as the mean square of u rises to the second
/// number.
constexpr double highest_sigma = 3, tolerable_square = 7;

/// Where u^2 is above this, the pull levels off, or its noise would undo what it gains.
constexpr double saturating_square = 40;

/// A mean square of u that no stable climb comes near.
constexpr double diverged_square = 1e6;

}  // namespace

std::int64_t climbing_steps(int degree) { return 1500 + 30 * degree; }

double climbing_cost(int degree, std::size_t points) {
  // The constant is fitted to small climbs, whose steps cost more than their transforms.
  return 0.8 * static_cast<double>(climbing_steps(degree)) *
         (evaluation_cost(EvaluatorKind::fast, degree, points) + 1.5e-4);
}

double climbing_memory(int degree, std::size_t points) {
  return 150 * static_cast<double>(points) + evaluator_memory(EvaluatorKind::fast, degree, points);
}

Solution climb(int degree, Solution start, std::int64_t steps, Random& random, const Team& team,
               const SolutionWatch& watch) {
  Points& points = start.configuration.representatives;
  const std::size_t count = points.size();
  // The eigenvalue of G for a singular value of 1.
  const double unit =
      std::min(4 * std::numbers::pi / static_cast<double>(harmonic_count(degree)), 0.012);
  const double longest =
      longest_move * std::sqrt(4 * std::numbers::pi / static_cast<double>(count));
  auto sampler = std::make_unique<GramSampler>(degree, count, random);
  Points estimate(count), mean(count);
  double square = 2;
  for (bool go_on = true; go_on && start.start_steps < steps;) {
    const double done = (static_cast<double>(start.start_steps) + 0.5) / static_cast<double>(steps);
    const double ramp = std::min(1.0, done / ridge_share),
                 ridge = first_ridge * std::pow(1 - ramp, 3);
    square += 0.05 * (sampler->mean_square() - square);
    const double lift = ramp * highest_sigma * highest_sigma * unit * (tolerable_square - square) /
                        (tolerable_square - 2);
    sampler->estimate(points, ridge - lift, std::sqrt(ridge + 0.3 * unit), estimate);

    // Among clumped points the sampler's steps are unstable. They are parted, and it begins again.
    if (!(sampler->mean_square() < diverged_square)) {
      points = repel(std::move(points), {}, usual_discs, Team::alone(),
                     [](const Progress&) { return true; });
      sampler = std::make_unique<GramSampler>(degree, count, random);
      std::ranges::fill(estimate, Vec3{});
      std::ranges::fill(mean, Vec3{});
      square = 2;
    }

    const double rate =
        climbing_rate / (degree * degree) * std::min(1.0, (1 - done) / fading_share);
    parallel_for(count, 4096, true, [&](std::size_t i) {
      const double saturation = 1 + std::pow(sampler->u()[i], 2) / saturating_square;
      mean[i] = climbing_momentum * mean[i] + (1 - climbing_momentum) / saturation * estimate[i];
      points[i] =
          normalised(points[i] + std::min(rate, longest / (norm(mean[i]) + 1e-300)) * mean[i]);
    });
    go_on =
        watch({.stage = "start", .points = count, .iteration = ++start.start_steps, .done = done},
              [&] { return start; });
  }
  // The ranks may differ in their threads, and so in their rounding.
  Unknowns(start.arrangement).broadcast(start.configuration, team, 0);
  return start;
}

}  // namespace tdesign
