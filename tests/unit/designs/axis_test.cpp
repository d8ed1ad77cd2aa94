// The axis that large designs have by default, and what the checks make of it.
#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "simd.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/geometry/hull.hpp"
#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/symmetry/axial_orbits.hpp"
#include "tdesign/designs/symmetry/axis_counts.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/designs/verify.hpp"
#include "tdesign/designs/verify/mesh_ratio.hpp"
#include "tdesign/designs/verify/sigma.hpp"
#include "tdesign/harmonics/basis.hpp"

using namespace tdesign;

namespace {

Points even_orbits(const Arrangement& arrangement) {
  Random random(test_seed(arrangement.size()));
  return relaxed_start(arrangement, 1, random, tuned::quick_discs).configuration.representatives;
}

Report report_on(const Points& points, int degree, std::vector<double> weights = {}) {
  return verify(points, {.degree = degree,
                         .sigma = SigmaMode::skip,
                         .strength = false,
                         .weights = std::move(weights)});
}

}  // namespace

TEST_CASE("the count of each order says when a cyclic set can have full rank", "[designs]") {
  Random random(test_seed());
  for (int fold = 3; fold <= 5; ++fold) {
    for (int degree = 4; degree <= 8; ++degree) {
      for (std::size_t n = harmonic_count(degree) - 3; n <= harmonic_count(degree) + 3; ++n) {
        for (const Arrangement& a : arrangements_of({axial_group(AxialFamily::cn, fold)}, n)) {
          CAPTURE(fold, degree, n);
          const Points points = a.expand(random_points(a.orbits, random));
          const double sigma = least_singular_value(points, degree, HUGE_VAL).value.value_or(-1);
          CHECK(allows_full_rank(a, degree) == (sigma > 1e-12));
        }
      }
    }
  }
}

TEST_CASE("an axis changes nothing that the verifier reports", "[designs]") {
  for (const auto& [fold, axes] : {std::pair{2, 0U}, {3, 1U}, {4, 3U}, {5, 3U}}) {
    CAPTURE(fold);
    const Arrangement arrangement{axial_group(AxialFamily::cn, fold), 4200U / fold, axes};
    const Points points = arrangement.expand(even_orbits(arrangement)),
                 backwards(points.rbegin(), points.rend());
    std::vector<double> weights(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) weights[i] = 2 + points[i].z;
    REQUIRE(orbits_round_axis(points, weights).value().fold() == fold);
    REQUIRE_FALSE((fold > 2 && orbits_round_axis(backwards)));
    // The second degree is high enough for the fast transform.
    for (const int degree : {12, 400}) {
      const Report quick = report_on(points, degree, weights),
                   whole = verify(backwards, {.degree = degree,
                                              .tolerance = 1e-14,
                                              .sigma = SigmaMode::skip,
                                              .strength = false,
                                              .weights = {weights.rbegin(), weights.rend()}});
      CHECK(quick.residual == Approx(whole.residual).epsilon(1e-10));
      CHECK(report_on(points, degree).gradient_norm.value() ==
            Approx(verify(backwards, {.degree = degree,
                                      .tolerance = 1e-14,
                                      .sigma = SigmaMode::skip,
                                      .strength = false,
                                      .geometry = false})
                       .gradient_norm.value())
                .epsilon(1e-8));
      CHECK(quick.geometry.value().mesh_ratio.value() ==
            Approx(whole.geometry.value().mesh_ratio.value()).epsilon(1e-10));
    }
    CHECK(report_on(points, 12).residual == Approx(plain::residual(points, 12)).epsilon(1e-10));
  }
}

TEST_CASE("one point or weight that breaks the symmetry is seen", "[designs]") {
  const Design design = seeded({.degree = 64, .sigma = SigmaMode::skip});
  REQUIRE(design.run.value().symmetry == "c4");
  REQUIRE(orbits_round_axis(design.points));
  Random random(test_seed());
  for (int trial = 0; trial < 8; ++trial) {
    // The first of an orbit stands for the others, so it is those that matter.
    const std::size_t i = 2 + 4 * static_cast<std::size_t>(random.uniform() * 1000) + trial % 3;
    Points moved = design.points;
    moved[i] = normalised(moved[i] + 1e-14 * tangent_frame(moved[i]).u);
    CHECK_FALSE(orbits_round_axis(moved));
    moved[i] = normalised(moved[i] + 1e-5 * tangent_frame(moved[i]).u);
    CHECK(report_on(moved, 64).verdict != Verdict::design);
    std::vector<double> weights(moved.size(), 1);
    weights[i] += 1e-3;
    CHECK(report_on(design.points, 64, weights).weighted.value().verdict != Verdict::design);
  }
}

TEST_CASE("one domain has the geometry of the whole set, under any group", "[designs]") {
  for (const char* name : {"none", "antipodal", "c3", "c4v", "d5", "s6", "icosahedral", "oh"}) {
    CAPTURE(name);
    const Pattern pattern{symmetry_names.parse(name)};
    const Arrangement arrangement =
        arrangements_of(pattern, nearest_count(pattern, 4100, 1)).front();
    Points representatives = even_orbits(arrangement);
    const Points points = arrangement.expand(representatives);
    // A representative need not lie in the domain.
    const std::vector<Isometry>& elements = arrangement.group().elements;
    for (std::size_t i = arrangement.mirror_orbits(); i < arrangement.orbits; ++i)
      representatives[i] = elements[i % elements.size()](representatives[i]);
    const PointTree tree(points);
    Neighbours nearest;
    double closest = 4;
    for (const Vec3 p : points) {
      tree.find(p, 2, nearest);
      closest = std::min(closest, nearest.squared_chord[1]);
    }
    const double covering = largest_gap(points).radius;
    for (const SimdTarget& target : simd_targets()) {
      const ScopedSimdTarget scope(target);
      const Geometry geometry = measure_geometry(arrangement, representatives);
      CHECK(geometry.covering_radius == near(covering, 1e-11));
      CHECK(geometry.separation.value_or(0) == near(chord_angle(closest), 1e-14));
    }
  }
}
