#include "tdesign/designs/generate/start/ascent.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/spread/by_discs.hpp"
#include "tdesign/designs/generate/start/gram_sampler.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// A stable ascent never comes near this mean square of u.
constexpr double diverged_square = 1e6;

}  // namespace

Solution ascend(int degree, Solution start, std::int64_t steps, Random& random, const Team& team,
                Monitor& monitor) {
  const Arrangement& arrangement = start.arrangement;
  Points& free = start.configuration.representatives;
  Points points = arrangement.expand(free);
  const std::size_t count = points.size();
  // The eigenvalue of G for a singular value of 1.
  const double unit =
      std::min(4 * std::numbers::pi / static_cast<double>(harmonic_count(degree)), 0.012);
  const double longest = tuned::longest_move * mean_spacing(count);
  auto sampler = std::make_unique<GramSampler>(degree, count, random);
  Points estimate(count), mean(count);
  double square = 2;
  while (monitor.goes_on() && start.start_steps < steps) {
    const double done = (static_cast<double>(start.start_steps) + 0.5) / static_cast<double>(steps);
    const double ramp = std::min(1.0, done / tuned::ridge_share),
                 ridge = tuned::first_ridge * std::pow(1 - ramp, 3);
    square += 0.05 * (sampler->mean_square() - square);
    // With a shift below zero, the modes whose eigenvalues lie under it grow in u. They then push
    // the points until those eigenvalues have risen.
    const double lift = ramp * tuned::highest_sigma * tuned::highest_sigma * unit *
                        (tuned::tolerable_square - square) / (tuned::tolerable_square - 2);
    sampler->estimate(points, ridge - lift, std::sqrt(ridge + 0.3 * unit), estimate);

    // Among clumped points the sampler's steps are unstable. They are parted, and it begins again.
    if (!(sampler->mean_square() < diverged_square)) {
      free = repel(arrangement, std::move(free), tuned::even_discs, one_process(),
                   [](const Progress&) { return true; });
      points = arrangement.expand(free);
      sampler = std::make_unique<GramSampler>(degree, count, random);
      std::ranges::fill(estimate, Vec3{});
      std::ranges::fill(mean, Vec3{});
      square = 2;
    }

    const double rate =
        tuned::ascent_rate / (degree * degree) * std::min(1.0, (1 - done) / tuned::fading_share);
    parallel_for(count, 4096, true, [&](std::size_t i) {
      const double saturation = 1 + std::pow(sampler->u()[i], 2) / tuned::saturating_square;
      mean[i] = tuned::ascent_momentum * mean[i] +
                (1 - tuned::ascent_momentum) / saturation * estimate[i];
      points[i] =
          normalised(points[i] + std::min(rate, longest / (norm(mean[i]) + 1e-300)) * mean[i]);
    });
    // The representatives lead, and the fixed points stay.
    free = arrangement.representatives(points);
    for (std::size_t i = 0; i < arrangement.mirror_orbits(); ++i)
      free[i] = normalised(arrangement.type(i).confined(free[i]));
    if (free.size() < count) points = arrangement.expand(free);
    monitor({.stage = "start", .points = count, .iteration = ++start.start_steps, .done = done},
            [&] { return start; });
  }
  // The ranks may differ in their threads, and so in their rounding.
  Unknowns(start.arrangement).broadcast(start.configuration, team, 0);
  return start;
}

}  // namespace tdesign
