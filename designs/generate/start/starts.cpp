#include "tdesign/designs/generate/start/starts.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/solve/problem.hpp"
#include "tdesign/designs/generate/spread/by_discs.hpp"
#include "tdesign/designs/generate/start/ascent.hpp"
#include "tdesign/designs/generate/start/extremal.hpp"
#include "tdesign/designs/geometry/cell_list.hpp"
#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/symmetry/domain.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Descends with equal weights. The points are too few to meet this degree, so F only evens out
/// their density.
Points relax_orbits(const Points& points, const Arrangement& arrangement, int degree,
                    const Team& team, const Watch& watch) {
  Arrangement equal = arrangement;
  equal.weighted = false;
  const Unknowns unknowns(equal);
  WeylObjective objective(degree, unknowns, cheapest_evaluator(degree, arrangement), team);
  objective.fix_accuracy(0.1);
  std::vector<double> x = unknowns.to_vector({points});
  minimise(std::ref(objective), x,
           {.solver = Solver::lbfgs,
            .stop = {.scaled_gradient = 1e-12, .max_iterations = tuned::relaxing_steps},
            .initial_step = 1,
            .callback = [&](const Iteration& state) {
              return watch({"start", arrangement.size(), state.iteration});
            }});
  return unknowns.to_configuration(x).representatives;
}

/// The first points of the orbits on mirrors. A point cannot pass the axes on its mirror, so each
/// stretch must get its share from the start. Without `random`, they are evenly spaced.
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

/// The Fibonacci spiral of a wedge, which is seamless under the axis.
Points spiral_in_wedge(std::size_t count, int fold, double west) {
  Points points(count);
  parallel_for(count, 8192, true, [&](std::size_t i) {
    const auto k = static_cast<double>(i);
    const double z = 1 - (2 * k + 1) / static_cast<double>(count), s = std::sqrt((1 - z) * (1 + z));
    const double turns = k * (2 - std::numbers::phi);
    const double phi = west + 2 * std::numbers::pi * (turns - std::floor(turns)) / fold;
    points[i] = normalised({s * std::cos(phi), s * std::sin(phi), z});
  });
  return points;
}

/// The part of a spiral that lies in the fundamental domain, after the orbits on mirrors.
Points spiral_orbits(const Arrangement& arrangement, Random* random) {
  const Domain domain(arrangement.symmetry);
  const int fold = arrangement.group().axial.fold;
  const std::size_t domains = arrangement.group().order() / fold,
                    wanted = arrangement.general_orbits();
  Points inside;
  for (std::size_t count = wanted * domains; inside.size() < wanted;
       count += (wanted - std::min(wanted, inside.size())) * domains) {
    inside = spiral_in_wedge(count, fold, fold > 1 ? Domain::azimuth - std::numbers::pi / fold : 0);
    if (domains > 1) std::erase_if(inside, [&](Vec3 p) { return domain.depth(p) < 0; });
  }
  // The few that are too many are left out here and there.
  for (std::size_t i = 0; i < wanted && inside.size() > wanted; ++i)
    inside[i] = inside[(2 * i + 1) * inside.size() / (2 * wanted)];
  inside.resize(wanted);
  const Points on_mirrors = mirror_orbits(arrangement, random);
  inside.insert(inside.begin(), on_mirrors.begin(), on_mirrors.end());
  return inside;
}

/// Neighbours on the sphere become neighbours in memory, which every later stage gains from.
void sort_by_place(std::span<Vec3> points, double band_height) {
  CellList list;
  list.assign(points, band_height);
  const Points given(points.begin(), points.end());
  parallel_for(points.size(), 8192, true,
               [&](std::size_t slot) { points[slot] = given[list.index(slot)]; });
}

Points relaxed_points(const Arrangement& arrangement, const DiscLaw& discs, Random& random,
                      const Team& team, const Watch& watch) {
  Points points = spiral_orbits(arrangement, &random);
  // A stream for each block keeps the points from depending on the threads.
  constexpr std::size_t block = 8192;
  const std::span<Vec3> general = std::span(points).subspan(arrangement.mirror_orbits());
  const auto seed = static_cast<std::uint64_t>(random.uniform() * 0x1p53);
  parallel_for((general.size() + block - 1) / block, 1, true, [&](std::size_t k) {
    Random stream(seed, k);
    const std::span<Vec3> rest = general.subspan(k * block);
    jitter(rest.first(std::min(block, rest.size())), tuned::spiral_noise, arrangement.size(),
           stream);
  });
  sort_by_place(general, 2 * mean_spacing(arrangement.size()));
  points = repel(arrangement, std::move(points), discs, team, watch);
  if (!arrangement.weighted) return points;
  return relax_orbits(points, arrangement, relaxation_degree(arrangement.size()), team, watch);
}

}  // namespace

Points spiral_points(std::size_t count) { return spiral_in_wedge(count, 1, 0); }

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
                    Monitor& monitor, const DiscLaw& discs) {
  const Arrangement& arrangement = begun.arrangement;
  Points& points = begun.configuration.representatives;
  // A checkpoint of unfinished points is of no use, so it records that the start is still to come.
  const Watch plain = [&](const Progress& progress) {
    return monitor(progress, [&] { return Solution{arrangement}; });
  };
  if (arrangement.orbits == 0) return begun;
  if (begun.start_steps == 0) {
    points = start == Start::spiral   ? spiral_orbits(arrangement, nullptr)
             : start == Start::random ? scattered_orbits(arrangement, random)
                                      : relaxed_points(arrangement, discs, random, team, plain);
  }
  if (start != Start::extremal || !monitor.goes_on()) return begun;
  if (!ascent_pays(degree, arrangement)) {
    points = extremal_points(arrangement, points, degree, team, plain);
    return begun;
  }
  degree = extremal_degree(degree, arrangement.size());
  return ascend(degree, std::move(begun), 1, random, team, monitor);
}

}  // namespace tdesign
