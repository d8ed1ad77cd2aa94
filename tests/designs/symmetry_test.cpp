#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/base/counts.hpp"
#include "tdesign/designs/descent/gauss_newton.hpp"
#include "tdesign/designs/descent/objective.hpp"
#include "tdesign/designs/tdesign.hpp"
#include "tdesign/harmonics/simd.hpp"

using namespace tdesign;

namespace {
constexpr Symmetry all_symmetries[] = {
    Symmetry::none,        Symmetry::antipodal,  Symmetry::s6,         Symmetry::s10,
    Symmetry::tetrahedral, Symmetry::octahedral, Symmetry::icosahedral};
}

TEST_CASE("the groups have their known orders and axis orbits", "[designs]") {
  const std::vector<std::vector<std::size_t>> expected{
      {1}, {2}, {6, 2}, {10, 2}, {12, 4, 4, 6}, {24, 6, 8, 12}, {60, 12, 20, 30}};
  for (const Symmetry symmetry : all_symmetries) {
    const Group& group = group_of(symmetry);
    std::vector sizes{group.order()};
    for (const Points& orbit : group.axis_orbits) sizes.push_back(orbit.size());
    CHECK(sizes == expected[static_cast<std::size_t>(symmetry)]);
    CHECK(group.cosets.size() * group.axial.order() == group.order());
  }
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

TEST_CASE("the objective on representatives is that of the whole set", "[designs]") {
  for (const Symmetry symmetry : all_symmetries) {
    const Arrangement arrangement{symmetry, 3, group_of(symmetry).axis_orbits.empty() ? 0U : 1U};
    const Points representatives = plain::scattered(3),
                 points = arrangement.expand(representatives);
    const Unknowns unknowns(arrangement);
    CHECK(unknowns.from_saved({points}).representatives == representatives);
    const auto x = unknowns.to_vector({representatives});
    for (const auto kind : {EvaluatorKind::direct, EvaluatorKind::fast}) {
      CAPTURE(symmetry_names(symmetry), kind);
      DesignObjective objective(17, unknowns, kind, Team::alone());
      objective.fix_accuracy(full_accuracy);
      CHECK(plain::gradient_error(std::ref(objective), x) < 1e-7);
      std::vector<double> gradient(x.size());
      objective(x, gradient);
      CHECK(objective.residual() == Approx(plain::residual(points, 17)).epsilon(1e-12));
    }
  }
}

TEST_CASE("at a design, the Gauss-Newton matrix is the Hessian", "[designs]") {
  for (const Symmetry symmetry : all_symmetries) {
    const Design design =
        seeded({.degree = 8, .points = 120, .symmetry = symmetry, .sigma = SigmaMode::skip});
    const Arrangement arrangement = arrangements_of(symmetry, 120).front();
    const Unknowns unknowns(arrangement);
    const auto x = unknowns.to_vector(unknowns.from_saved({design.points}));
    DesignObjective objective(8, unknowns, EvaluatorKind::direct, Team::alone());
    for (const SimdTarget& target : simd_targets()) {
      const ScopedSimdTarget scope(target);
      DesignModel model(8, unknowns);
      Matrix normal(model.dimension(), model.dimension());
      model.linearise(x, normal);
      // A single unknown would not do: it may run along the family of designs.
      std::vector<double> step(model.dimension()), product(step.size()), change(step.size());
      Random random(test_seed());
      for (double& entry : step) entry = 1e-6 * random.normal();
      for (std::size_t i = 0; i < step.size(); ++i) {
        for (std::size_t j = 0; j < step.size(); ++j)
          product[i] += normal(std::max(i, j), std::min(i, j)) * step[j];
      }
      std::vector<double> move(x.size()), moved(x.size()), gradient(x.size()), rise(x.size());
      model.to_step(step, move);
      for (const double side : {-0.5, 0.5}) {
        for (std::size_t i = 0; i < x.size(); ++i) moved[i] = x[i] + side * move[i];
        objective(moved, gradient);
        for (std::size_t i = 0; i < x.size(); ++i) rise[i] += 2 * side * gradient[i];
      }
      model.to_local(rise, change);
      CAPTURE(symmetry_names(symmetry), target.name);
      CHECK(plain::relative_error(product, change) < 1e-5);
    }
  }
}

TEST_CASE("an N that the group cannot give is refused with its neighbours", "[designs]") {
  CHECK_THROWS_WITH(seeded({.degree = 9, .points = 100, .symmetry = Symmetry::icosahedral}),
                    mentions("92 and 102"));
  CHECK_THROWS_WITH(seeded({.degree = 9, .points = 101, .symmetry = Symmetry::antipodal}),
                    mentions("100 and 102"));
}

TEST_CASE("every catalogue entry is a well-spread design", "[designs][slow]") {
  const auto entries = catalogue();
  REQUIRE(entries.size() == 100);
  for (int t = 1; t <= 100; ++t) {
    CAPTURE(t);
    const Design design = catalogue_design(t, SigmaMode::skip);
    const Geometry geometry = design.report.geometry.value_or(Geometry{});
    CHECK(design.points.size() == entries[t - 1].points);
    CHECK(catalogue_entry(t).digest == entries[t - 1].digest);
    CHECK(design.report.residual <= 1e-15 * (t + 10));
    CHECK(geometry.duplicates == 0);
    CHECK(geometry.mesh_ratio.value_or(9) <= 2);
    CHECK(geometry.mesh_ratio.value_or(9) == near(entries[t - 1].mesh_ratio, 1e-4));
    if (t % 12 == 11) CHECK(plain::residual(design.points, t) <= 1e-15 * (t + 10));
  }
  CHECK_THROWS_AS(catalogue_design(101), InputError);
}
