#include <set>

#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/designs/tdesign.hpp"

using namespace tdesign;

TEST_CASE("the groups have their known orders and short orbits", "[designs]") {
  // The order, then the orbits on axes, then the number of mirrors of each type.
  using Counts = std::vector<std::size_t>;
  for (const auto& [name, expected] :
       std::vector<std::pair<const char*, Counts>>{{"none", {1}},
                                                   {"Ci", {2}},
                                                   {"cs", {2, 1}},
                                                   {"s6", {6, 2}},
                                                   {"S10", {10, 2}},
                                                   {"s8", {8, 2}},
                                                   {"c7", {7, 1, 1}},
                                                   {"c3v", {6, 1, 1, 3}},
                                                   {"c4v", {8, 1, 1, 2, 2}},
                                                   {"c2h", {4, 2, 1}},
                                                   {"d5", {10, 2, 5, 5}},
                                                   {"d3d", {12, 2, 6, 3}},
                                                   {"D2h", {8, 2, 2, 2, 1, 1, 1}},
                                                   {"d24h", {96, 2, 24, 24, 1, 12, 12}},
                                                   {"t", {12, 4, 4, 6}},
                                                   {"td", {24, 4, 4, 6, 6}},
                                                   {"th", {24, 6, 8, 3}},
                                                   {"o", {24, 6, 8, 12}},
                                                   {"oh", {48, 6, 8, 12, 3, 6}},
                                                   {"i", {60, 12, 20, 30}},
                                                   {"ih", {120, 12, 20, 30, 15}}}) {
    CAPTURE(name);
    const Symmetry symmetry = symmetry_names.parse(name);
    Counts found{group_of(symmetry).order()}, planes;
    for (const OrbitType& type : orbit_types(symmetry).on_axes) found.push_back(type.size());
    for (const OrbitType& type : orbit_types(symmetry).on_mirrors) planes.push_back(type.planes);
    std::ranges::sort(planes);
    found.insert(found.end(), planes.begin(), planes.end());
    CHECK(found == expected);
  }
}

TEST_CASE("a group has one name in reports, and other names are refused", "[designs]") {
  for (const auto& [given, shown] : {std::pair{"T", "tetrahedral"},
                                     {"ci", "antipodal"},
                                     {"c1", "none"},
                                     {"c1h", "cs"},
                                     {"C1v", "c1v"},
                                     {"s120", "s120"}})
    CHECK(symmetry_names(symmetry_names.parse(given)) == shown);
  for (const char* name : {"", "c0", "c61", "s7", "d2x", "c02", "c-2"})
    CHECK_THROWS_WITH(symmetry_names.parse(name), mentions("unknown symmetry"));
}

TEST_CASE("the invariants follow the Molien series", "[designs]") {
  // (1 + x^c) / ((1 - x^a) (1 - x^b)), from the degrees of the basic invariants.
  for (const auto& [symmetry, a, b, c] : {std::tuple{Symmetry::tetrahedral, 3, 4, 6},
                                          {Symmetry::octahedral, 4, 6, 9},
                                          {Symmetry::icosahedral, 6, 10, 15}}) {
    for (const int t : {1, 5, 6, 15, 59, 500}) {
      std::int64_t count = -1;
      for (int i = 0; i <= t; i += a) {
        for (int l = i; l <= t; l += b) count += l + c <= t ? 2 : 1;
      }
      CHECK(group_of(symmetry).invariants(t) == count);
    }
  }
  CHECK(group_of(Symmetry::none).invariants(10'000) == 10'000 * 10'002);
  CHECK(group_of(Symmetry::antipodal).invariants(11) == 5 + 9 + 13 + 17 + 21);
}

TEST_CASE("an N that the group cannot give is refused with its neighbours", "[designs]") {
  CHECK_THROWS_WITH(seeded({.degree = 9, .points = 100, .symmetry = Symmetry::icosahedral}),
                    mentions("92 and 102"));
  CHECK_THROWS_WITH(seeded({.degree = 9, .points = 101, .symmetry = Symmetry::antipodal}),
                    mentions("100 and 102"));
  CHECK_THROWS_WITH(seeded({.degree = 9, .points = 100, .symmetry = Symmetry::oh}),
                    mentions("98 and 102"));
  CHECK_THROWS_WITH(
      seeded({.degree = 9, .points = 102, .symmetry = Symmetry::oh, .off_mirrors = true}),
      mentions("96 and 144"));
}

TEST_CASE("the count leaves to the general orbits what vanishes on the mirrors", "[designs]") {
  // Under Th, x^2 y^2 z^2 has degree 6 and a positive integral.
  const Arrangement on_mirrors{Symmetry::th, 9, 0, {}, true, {9}};
  CHECK(on_mirrors.spare_unknowns(5) > 0);
  CHECK(on_mirrors.spare_unknowns(6) == -1);
}

TEST_CASE("the rules of Th and Oh are small, positive, even and exactly mirrored",
          "[designs][slow]") {
  for (const auto& [symmetry, factor, extra] :
       {std::tuple{Symmetry::th, 1.03, 12}, {Symmetry::oh, 1.08, 24}}) {
    REQUIRE(catalogue_entries(true, symmetry).size() == 66);
    for (int t = 1; t <= 131; t += 2) {
      CAPTURE(symmetry_names(symmetry), t);
      const auto [rule, entry] = take_from_catalogue(std::max(t - 1, 1), true, symmetry);
      const WeightedReport found = rule.report.weighted.value_or(WeightedReport{});
      CHECK((entry.degree == t && found.degree == t && entry.proved));
      CHECK(static_cast<double>(rule.points.size()) <= factor * (t + 1) * (t + 1) / 3 + extra);
      CHECK(found.residual <= 1e-15 * (t + 10));
      CHECK(found.min >= 0.05);
      CHECK(rule.report.geometry.value_or(Geometry{}).mesh_ratio.value_or(9) <= 4);
      if (t % 22 == 7 && t < 60)
        CHECK(plain::residual(rule.points, t, rule.weights) <= 1e-15 * (t + 10));
      std::set<std::array<double, 4>> rows;
      const auto weights = weights_with_sum(rule, 1);
      for (std::size_t j = 0; j < weights.size(); ++j)
        rows.insert({rule.points[j].x, rule.points[j].y, rule.points[j].z, weights[j]});
      CHECK(std::ranges::all_of(rows, [&](const auto& r) {
        return rows.contains({-r[0], r[1], r[2], r[3]}) &&
               rows.contains({r[0], -r[1], r[2], r[3]}) && rows.contains({r[0], r[1], -r[2], r[3]});
      }));
    }
  }
}

TEST_CASE("every catalogue entry is a well-spread design", "[designs][slow]") {
  const auto entries = catalogue_entries(false, {});
  REQUIRE(entries.size() == 100);
  for (int t = 1; t <= 100; ++t) {
    CAPTURE(t);
    const Design design = catalogue_design(t, SigmaMode::skip);
    const Geometry geometry = design.report.geometry.value_or(Geometry{});
    CHECK(design.points.size() == entries[t - 1].points);
    CHECK(design.report.residual <= 1e-15 * (t + 10));
    CHECK(geometry.duplicates == 0);
    CHECK(geometry.mesh_ratio.value_or(9) <= 2);
    CHECK(geometry.mesh_ratio.value_or(9) == near(entries[t - 1].mesh_ratio, 1e-4));
    if (t % 12 == 11) CHECK(plain::residual(design.points, t) <= 1e-15 * (t + 10));
  }
  CHECK_THROWS_AS(catalogue_design(101), InputError);
}
