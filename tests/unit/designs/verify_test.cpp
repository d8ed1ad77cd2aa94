#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/geometry/hull.hpp"
#include "tdesign/designs/tdesign.hpp"
#include "tdesign/designs/verify/sigma.hpp"
#include "tdesign/harmonics/basis.hpp"

using namespace tdesign;
using std::numbers::pi;

TEST_CASE("the verifier detects the degree of the regular polyhedra", "[designs]") {
  for (const auto& [points, degree] :
       {std::pair{plain::tetrahedron(), 2}, {plain::octahedron(), 3}, {plain::icosahedron(), 5}}) {
    const Report report = verify(points);
    CHECK(report.degree == degree);
    CHECK(report.strength == degree);
    CHECK(report.verdict == Verdict::design);
    CHECK(report.certificate == Certificate::not_applicable);
    CHECK(verify(points, {.degree = degree + 1}).verdict == Verdict::not_a_design);
    CHECK(verify(points, {.degree = 1}).strength == degree);
  }
}

TEST_CASE("a 2t-design has the singular values sqrt(N / 4 pi) at degree t", "[designs]") {
  const Report report = verify(plain::icosahedron(), {.degree = 2});
  CHECK(report.sigma_min.value_or(0) == near(std::sqrt(3 / pi), 1e-14));
  CHECK(report.certificate == Certificate::holds);
}

TEST_CASE("a disturbed design is approximate, and keeps its degree", "[designs]") {
  Points points = seeded({.degree = 9, .sigma = SigmaMode::skip}).points;
  Random random(test_seed(2));
  jitter(points, 1e-6, points.size(), random);
  const Report report = verify(points, {.coordinate_error = 1e-6 * std::sqrt(4 * pi / 100)});
  CHECK(report.degree == 9);
  CHECK(report.verdict == Verdict::approximate);
  CHECK(report.residual == Approx(plain::residual(points, 9)).epsilon(1e-6));
  CHECK(report.rounding_residual.value_or(0) == Approx(report.residual).epsilon(0.3));
  CHECK(report.certified_residual.value_or(0) >= report.residual);
}

TEST_CASE("stationary sets that are no designs get no certificate", "[designs]") {
  for (const Points& points : {Points(16, Vec3{0, 0, 1}), plain::ring(16)}) {
    const Report report = verify(points, {.degree = 3});
    CHECK(report.gradient_norm.value_or(1) < 1e-13);
    CHECK(report.verdict == Verdict::not_a_design);
    CHECK(report.sigma_min == 0);
    CHECK(report.certificate == Certificate::fails);
  }
}

TEST_CASE("a large ring has a singular basis matrix", "[designs][slow]") {
  CHECK(verify(plain::ring(1300), {.degree = 33, .sigma = SigmaMode::full}).sigma_min == 0);
}

TEST_CASE("an unfinished search for sigma_min gives no value, and certifies nothing", "[designs]") {
  const Points points = seeded({.degree = 36, .sigma = SigmaMode::skip}).points;
  const Report report =
      verify(points, {.degree = 36, .sigma = SigmaMode::full, .proceed = [] { return false; }});
  CHECK(report.verdict == Verdict::design);
  CHECK(report.sigma_status == SigmaStatus::upper_bound);
  CHECK(report.certificate == Certificate::unknown);
  CHECK_FALSE(report.certified_residual);
  CHECK_FALSE(report.sigma_min);
}

TEST_CASE("the verifier refuses what is no set of unit vectors", "[designs]") {
  CHECK_THROWS_AS(verify(Points{}), InputError);
  CHECK_THROWS_WITH(verify(Points{{0, 0, 1}, {0, 0, 0}}), mentions("point 2"));
  CHECK_THROWS_AS(verify(Points{{std::nan(""), 0, 1}}), InputError);
}

TEST_CASE("solid, flat, tiny and one-sided sets have their exact geometry", "[designs]") {
  const Points narrow{from_angles(0.4, 0), from_angles(0.4, pi), from_angles(0.1, 1.5),
                      from_angles(0.1, -1.5)};
  Points dome = plain::ring(8, 1.0);
  dome.push_back({0, 0, 1});
  const std::vector<std::tuple<Points, double, double>> cases{
      {plain::octahedron(), pi / 2, std::acos(1 / std::sqrt(3))},
      {plain::tetrahedron(), std::acos(-1.0 / 3), std::acos(1.0 / 3)},
      {{{0, 0, 1}, {0, 0, -1}}, pi, pi / 2},
      {{{0, 0, 1}, {1, 0, 0}}, pi / 2, 3 * pi / 4},
      {plain::ring(9), 2 * pi / 9, pi / 2},
      {{from_angles(0.2, 0), from_angles(0.3, 0), from_angles(0.6, 0)}, 0.1, pi - 0.2},
      {dome, 2 * std::asin(std::sin(1.0) * std::sin(pi / 8)), pi - 1},
      {narrow, 2 * std::asin(std::sin(0.1) * std::sin(1.5)), pi - 0.4}};
  for (const auto& [points, separation, covering] : cases) {
    const Geometry geometry = measure_geometry(points);
    CHECK(geometry.separation.value_or(0) == near(separation, 1e-12));
    CHECK(geometry.covering_radius == near(covering, 1e-12));
  }
  const Geometry one = measure_geometry(Points{{0, 1, 0}}),
                 same = measure_geometry(Points(5, Vec3{0, 1, 0}));
  CHECK(one.covering_radius == near(pi, 1e-12));
  CHECK_FALSE(one.separation);
  CHECK(same.duplicates == 4);
  CHECK(same.separation == 0);
  CHECK_FALSE(same.mesh_ratio);
}

TEST_CASE("zones give the geometry of the whole set, with holes and duplicates too", "[designs]") {
  Random random(test_seed(5));
  Points even = spiral_points(9000);
  jitter(even, 0.2, even.size(), random);
  Points holed = even, doubled = even;
  std::erase_if(holed, [](Vec3 p) { return p.x > 0.99; });
  doubled.push_back(even[4500]);
  for (const Points& points : {even, holed, doubled}) {
    const Geometry geometry = measure_geometry(points);
    CHECK(geometry.covering_radius == near(largest_gap(points).radius, 1e-11));
    CHECK(geometry.duplicates == (points.size() > even.size() ? 1 : 0));
  }
  double closest = 2;
  for (std::size_t i = 0; i < even.size(); ++i) {
    for (std::size_t j = i + 1; j < even.size() && even[i].z - even[j].z < 0.15; ++j)
      closest = std::min(closest, norm(even[i] - even[j]));
  }
  CHECK(measure_geometry(even).separation.value_or(0) == near(2 * std::asin(closest / 2), 1e-14));
}

TEST_CASE("Voronoi cells and the convex hull give the same covering radius", "[designs]") {
  Points holed = spiral_points(6000);
  std::erase_if(holed, [](Vec3 p) { return p.x > 0.6; });
  Points grid;  // Its cells near the poles are long and thin.
  for (int ring = 0; ring < 30; ++ring)
    std::ranges::copy(plain::ring(400, (ring + 0.7) * 0.103), std::back_inserter(grid));
  for (const Points& points : {spiral_points(3000), plain::scattered(3000), holed, grid}) {
    CHECK(measure_geometry(points).covering_radius == near(largest_gap(points).radius, 1e-11));
  }
}
