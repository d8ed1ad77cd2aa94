#include "tdesign/designs/generate/spread/by_discs.hpp"

#include <map>

#include "catch.hpp"
#include "plain.hpp"
#include "simd.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/geometry/hull.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/lib/machine/threads.hpp"

using namespace tdesign;

namespace {

bool go_on(const Progress& /*progress*/) { return true; }

Points repelled(std::size_t count, const Points& fixed = {}) {
  Random random(test_seed(count));
  Points points = spiral_points(count);
  jitter(points, 0.5, count, random);
  points[1] = points[0];
  return repel({.orbits = count, .kept = fixed}, points, tuned::even_discs, one_process(), go_on);
}

Points relaxed(const Arrangement& arrangement, int degree, const DiscLaw& discs) {
  Random random(test_seed(arrangement.size()));
  return relaxed_start(arrangement, degree, random, discs).configuration.representatives;
}

}  // namespace

TEST_CASE("repulsion spreads points evenly, even two that coincide", "[designs]") {
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    const Points fixed{{0, 0, 1}, {-1, 0, 0}};
    Points points = repelled(300, fixed);
    points.insert(points.end(), fixed.begin(), fixed.end());
    CAPTURE(target.name);
    CHECK(measure_geometry(points).mesh_ratio.value_or(9) < 2);
  }
}

TEST_CASE("repulsion leaves no seam between its bands, whatever the threads", "[designs]") {
  const Points points = repelled(6000);
  CHECK(points.size() == 6000);
  CHECK(measure_geometry(points).mesh_ratio.value_or(9) < 2);
  const ScopedThreads alone(1);
  CHECK(repelled(6000) == points);
}

TEST_CASE("the relaxed start leaves no seam at the walls of any group's domain", "[designs]") {
  for (const char* name : {"antipodal", "c2", "c3", "c4", "c3v", "c4h", "s6", "d3", "d2h", "d2d",
                           "tetrahedral", "octahedral", "icosahedral", "td", "th", "oh", "ih"}) {
    CAPTURE(name);
    const Pattern pattern{symmetry_names.parse(name)};
    const Arrangement arrangement =
        arrangements_of(pattern, nearest_count(pattern, 3000, 1)).front();
    const Points points = relaxed(arrangement, 50, tuned::even_discs);
    REQUIRE(points.size() == arrangement.orbits);
    for (std::size_t i = 0; i < arrangement.mirror_orbits(); ++i)
      CHECK(std::abs(dot(points[i], arrangement.type(i).normal)) < 1e-15);
    // The jittered spiral that it begins from has a ratio of 50 or more.
    CHECK(measure_geometry(arrangement.expand(points)).mesh_ratio.value_or(9) < 2.5);
  }
}

TEST_CASE("no general point is left in a corner between mirrors", "[designs]") {
  // Only the set under c6v has points on its main axis.
  for (const auto& [name, count] : std::map<std::string, std::size_t>{
           {"oh", 3000}, {"ih", 3000}, {"d4h", 3000}, {"c6v", 3002}}) {
    const Arrangement arrangement = arrangements_of({symmetry_names.parse(name)}, count).front();
    const Vec3 axis = arrangement.group().axis_orbits.front().front();
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      CAPTURE(arrangement.symmetry, seed);
      Random random(test_seed(seed));
      const Points points = arrangement.expand(
          relaxed_start(arrangement, 50, random, tuned::even_discs).configuration.representatives);
      const auto distance = [&](Vec3 p) { return norm(p - axis) > 1e-9 ? norm(p - axis) : 2; };
      const double least = distance(std::ranges::min(points, {}, distance));
      const auto ring =
          std::ranges::count_if(points, [&](Vec3 p) { return distance(p) < least + 1e-12; });
      CHECK(2 * ring == arrangement.types().on_axes.front().stabiliser);
    }
  }
}

TEST_CASE("mending closes the holes and parts the pairs, on every instruction set", "[designs]") {
  const Arrangement arrangement{axial_group(AxialFamily::cn, 4), 900};
  const Points start = relaxed(arrangement, 59, tuned::quick_discs);
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    CAPTURE(target.name);
    const Points mended =
        arrangement.expand(spread_by_discs({.degree = 59}, arrangement, start, 1.72, go_on));
    CHECK(2 * largest_gap(mended).radius / measure_geometry(mended).separation.value_or(0) < 1.75);
    CHECK(plain::residual(mended, 59) < plain::residual(arrangement.expand(start), 59) / 3);
  }
}
