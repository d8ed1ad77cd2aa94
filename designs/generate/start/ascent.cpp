#include "tdesign/designs/generate/start/ascent.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/spread/by_discs.hpp"
#include "tdesign/designs/generate/start/gram_sampler.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// A stable ascent never comes near this mean square of u.
constexpr double diverged_square = 1e6;

}  // namespace

Solution ascend(int degree, Solution start, double effort, Random& random, const Team& team,
                Monitor& monitor) {
  const Arrangement& arrangement = start.arrangement;
  Points& free = start.configuration.representatives;
  Points points = arrangement.expand(free);
  const std::size_t count = points.size(), fixed = arrangement.fixed_points().size();
  const bool is_symmetric = arrangement.group().order() > 1;
  const AscentLaw& law = is_symmetric ? tuned::symmetric_ascent : tuned::plain_ascent;
  // A brief ascent only mends a few places, so it disturbs the points less.
  const double first_ridge = effort < 1 ? 0 : tuned::first_ridge,
               care = effort < 1 ? tuned::brief_pace : 1;
  const double pace =
      is_symmetric ? tuned::pace_per_saving * ascent_saving(degree, arrangement) : 1;
  const auto steps =
      static_cast<std::int64_t>(effort * static_cast<double>(ascent_steps(degree, arrangement)));
  const double near_pole = tuned::polar_reach * mean_spacing(count);
  // The place of each orbit's first point.
  std::vector<std::size_t> firsts{fixed};
  for (std::size_t i = 0; i < free.size(); ++i)
    firsts.push_back(firsts.back() + arrangement.type(i).size());
  // The eigenvalue of G for a singular value of 1.
  const double unit =
      std::min(4 * std::numbers::pi / static_cast<double>(harmonic_count(degree)), 0.012);
  const double longest = law.longest_move * mean_spacing(count);
  auto sampler = std::make_unique<GramSampler>(degree, count, random);
  Points estimate(count), mean(free.size());
  double square = 2;
  const std::vector<Isometry>& elements = arrangement.group().elements;
  while (monitor.goes_on() && start.start_steps < steps) {
    const double done = (static_cast<double>(start.start_steps) + 0.5) / static_cast<double>(steps);
    const double ramp = std::min(1.0, done / law.ridge_share),
                 ridge = first_ridge * std::pow(1 - ramp, 3);
    square += 0.05 * (sampler->mean_square() - square);
    // With a shift below zero, the modes whose eigenvalues lie under it grow in u. They then push
    // the points until those eigenvalues have risen.
    const double lift = ramp * law.highest_sigma * law.highest_sigma * unit *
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
        tuned::ascent_rate / (degree * degree) * std::min(1.0, (1 - done) / law.fading_share);
    parallel_for(free.size(), 1024, true, [&](std::size_t i) {
      const OrbitType& type = arrangement.type(i);
      Vec3 pull;  // The mean over the orbit has less noise than any one estimate.
      for (std::size_t k = 0, j = firsts[i]; k < type.size(); ++k, ++j) {
        const double saturation = 1 + std::pow(sampler->u()[j], 2) / tuned::saturating_square;
        pull = pull +
               (1 - law.momentum) / saturation * elements[type.elements[k]].inverse(estimate[j]);
      }
      mean[i] = law.momentum * mean[i] + 1 / static_cast<double>(type.size()) * pull;
      // Near a pole the images are neighbours, so their mean is no less noisy, and the steps stay
      // short.
      const double own =
          1 + (pace - 1) * std::min(1.0, (1 - free[i].z * free[i].z) / (near_pole * near_pole));
      free[i] = normalised(type.confined(
          free[i] + care * own * std::min(rate, longest / (norm(mean[i]) + 1e-300)) * mean[i]));
      for (std::size_t k = 0; k < type.size(); ++k)
        points[firsts[i] + k] = elements[type.elements[k]](free[i]);
    });

    monitor({.stage = "start", .points = count, .iteration = ++start.start_steps, .done = done},
            [&] { return start; });
  }
  // The ranks may differ in their threads, and so in their rounding.
  Unknowns(start.arrangement).broadcast(start.configuration, team, 0);
  return start;
}

}  // namespace tdesign
