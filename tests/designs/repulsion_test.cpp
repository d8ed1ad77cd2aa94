#include "tdesign/designs/start/repulsion.hpp"

#include "catch.hpp"
#include "plain.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/start/starts.hpp"
#include "tdesign/harmonics/simd.hpp"
#include "tdesign/lib/machine/threads.hpp"

using namespace tdesign;

namespace {

Points repelled(std::size_t count, const Points& fixed = {}) {
  Random random(test_seed(count));
  Points points = spiral_points(count);
  jitter(points, 0.5, count, random);
  points[1] = points[0];
  return repel(points, fixed, tuned::usual_discs, Team::alone(),
               [](const Progress&) { return true; });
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

TEST_CASE("repulsion leaves no seam between its zones, whatever the threads", "[designs]") {
  const Points points = repelled(6000);
  CHECK(points.size() == 6000);
  CHECK(measure_geometry(points).mesh_ratio.value_or(9) < 2);
  const ScopedThreads alone(1);
  CHECK(repelled(6000) == points);
}
