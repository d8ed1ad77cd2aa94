#include "tdesign/designs/start/starts.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/neighbours.hpp"
#include "tdesign/designs/descent/costs.hpp"
#include "tdesign/designs/descent/problem.hpp"
#include "tdesign/designs/start/climb.hpp"
#include "tdesign/designs/start/extremal.hpp"
#include "tdesign/designs/start/repulsion.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Spreads whole orbits, which also keeps them off the axes.
Points relax_orbits(const Points& points, const Arrangement& arrangement, int degree,
                    const Team& team, const Watch& watch) {
  Arrangement equal = arrangement;
  equal.weighted = false;
  const Unknowns unknowns(equal);
  Problem objective(degree, unknowns, cheapest_evaluator(degree, arrangement), team);
  objective.fix_accuracy(0.1);
  std::vector<double> x = unknowns.to_vector({points});
  minimise(std::ref(objective), x,
           {.solver = Solver::lbfgs,
            .stop = {.scaled_gradient = 1e-12, .max_iterations = 100},
            .initial_step = 1,
            .callback = [&](const Iteration& state) {
              return watch({"start", arrangement.size(), state.iteration});
            }});
  return unknowns.to_configuration(x).representatives;
}

/// A point cannot pass the axes on its mirror, so each stretch of it gets its share from the start.
/// Without `random`, they are evenly spaced.
Points mirror_orbits(const Arrangement& arrangement, Random* random) {
  Points points;
  for (std::size_t k = 0; k < arrangement.types().on_mirrors.size(); ++k) {
    const auto count = static_cast<double>(arrangement.on_mirrors.at(k));
    for (std::size_t i = 0; i < arrangement.on_mirrors.at(k); ++i)
      points.push_back(arrangement.types().on_mirrors[k].along_arc(
          (static_cast<double>(i) + (random != nullptr ? random->uniform() : 0.5)) / count));
  }
  return points;
}

Points scattered_orbits(const Arrangement& arrangement, Random& random) {
  Points points = mirror_orbits(arrangement, &random);
  while (points.size() < arrangement.orbits) points.push_back(random.direction());
  return points;
}

/// The part of a spiral that lies in one fundamental domain: nearer to some point than its images.
Points spiral_orbits(const Arrangement& arrangement) {
  const std::vector<Isometry>& elements = arrangement.group().elements;
  const Vec3 centre = normalised({0.91, 0.0123, 0.39});
  const auto is_inside = [&](Vec3 p) {
    return std::ranges::none_of(
        elements, [&](const Isometry& g) { return dot(g(p), centre) > dot(p, centre); });
  };
  for (std::size_t count = arrangement.general_orbits() * elements.size();;
       count += 1 + count / 200) {
    Points points = mirror_orbits(arrangement, nullptr);
    std::ranges::copy_if(spiral_points(count), std::back_inserter(points), is_inside);
    if (points.size() < arrangement.orbits) continue;
    points.resize(arrangement.orbits);
    return points;
  }
}

/// The solver's first steps draw some points together. So steps down F alternate with discs that
/// part only those.
Points tempered(Points points, int degree, bool quick, const Team& team, const Watch& watch) {
  points =
      repel(std::move(points), {}, quick ? tuned::quick_discs : tuned::usual_discs, team, watch);
  const auto evaluator = make_evaluator(EvaluatorKind::fast, {degree, Weighting::by_degree}, team);
  Points gradient(points.size());
  for (int round = 0; round < tuned::tempering_rounds && watch({"start", points.size(), round});
       ++round) {
    for (int k = 0; k < (quick ? 1 : 3); ++k) {
      evaluator->evaluate(points, gradient, 0.03);
      parallel_for(points.size(), 4096, true,
                   [&](std::size_t i) { points[i] = normalised(points[i] - gradient[i]); });
    }
    points = repel(std::move(points), {}, quick ? tuned::quick_parting : tuned::usual_parting, team,
                   watch);
  }
  return points;
}

Points relaxed_points(const Arrangement& arrangement, int degree, Temper temper, Random& random,
                      const Team& team, const Watch& watch) {
  if (arrangement.symmetry != Symmetry::none) {
    return relax_orbits(scattered_orbits(arrangement, random), arrangement,
                        relaxation_degree(arrangement.size()), team, watch);
  }
  // Noise alone would leave points almost touching.
  Points points = spiral_points(arrangement.orbits);
  if (temper == Temper::plain) {
    jitter(points, tuned::spiral_noise, arrangement.size(), random);
    return repel(std::move(points), arrangement.kept.points(), tuned::usual_discs, team, watch);
  }
  // A stream for each block keeps the points from depending on the threads.
  constexpr std::size_t block = 8192;
  const auto seed = static_cast<std::uint64_t>(random.uniform() * 0x1p53);
  parallel_for((points.size() + block - 1) / block, 1, true, [&](std::size_t k) {
    Random stream(seed, k);
    const std::span<Vec3> rest = std::span(points).subspan(k * block);
    jitter(rest.first(std::min(block, rest.size())), tuned::spiral_noise, arrangement.size(),
           stream);
  });
  return tempered(std::move(points), degree, temper == Temper::quick, team, watch);
}

}  // namespace

Points spiral_points(std::size_t count) {
  Points points(count);
  parallel_for(count, 8192, true, [&](std::size_t i) {
    const auto k = static_cast<double>(i);
    const double z = 1 - (2 * k + 1) / static_cast<double>(count), s = std::sqrt((1 - z) * (1 + z));
    const double turns = k * (2 - std::numbers::phi);
    const double phi = 2 * std::numbers::pi * (turns - std::floor(turns));
    points[i] = normalised({s * std::cos(phi), s * std::sin(phi), z});
  });
  return points;
}

Configuration given_start(const Arrangement& arrangement, Points points,
                          std::span<const double> weights) {
  // Twins feel the same forces, and would never part. Each steps aside in a direction of its own.
  Points all = arrangement.kept.points();
  all.insert(all.end(), points.begin(), points.end());
  const std::vector<std::uint32_t> first = first_twins(all);
  const double step = 1 / std::sqrt(static_cast<double>(all.size()));
  for (std::size_t j = arrangement.kept.size(); j < all.size(); ++j) {
    if (first[j] == j) continue;
    const auto [u, v] = tangent_frame(all[j]);
    const double turn = 2.4 * static_cast<double>(j);
    points[j - arrangement.kept.size()] =
        normalised(all[j] + step * (std::cos(turn) * u + std::sin(turn) * v));
  }
  Configuration start{std::move(points), {weights.begin(), weights.end()}};
  for (double& weight : start.weights) weight = weight > 0 ? weight : 0.5;
  start.weights.resize(arrangement.weight_count(), 1);
  return start;
}

int relaxation_degree(std::size_t points) {
  return static_cast<int>(
      std::ceil(tuned::relaxation * std::sqrt(2 * static_cast<double>(points))));
}

Solution make_start(Start start, int degree, Solution begun, Random& random, const Team& team,
                    const SolutionWatch& watch, Temper temper) {
  const Arrangement& arrangement = begun.arrangement;
  Points& points = begun.configuration.representatives;
  bool go_on = true;
  const Watch plain = [&](const Progress& progress) {
    return go_on = watch(progress, [&] { return Solution{arrangement}; }) && go_on;
  };
  if (arrangement.orbits == 0) return begun;
  if (begun.start_steps == 0) {
    points = start == Start::spiral ? spiral_orbits(arrangement)
             : start == Start::random
                 ? scattered_orbits(arrangement, random)
                 : relaxed_points(arrangement, degree, temper, random, team, plain);
  }
  if (start != Start::extremal || !go_on) return begun;
  if (!climb_pays(degree, arrangement)) {
    points = extremal_points(arrangement, points, degree, team, plain);
    return begun;
  }
  degree = extremal_degree(degree, arrangement.size());
  return climb(degree, std::move(begun), climbing_steps(degree), random, team, watch);
}

}  // namespace tdesign
