#include <fmt/format.h>

#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/plan/candidates.hpp"
#include "tdesign/designs/generate/plan/schedule.hpp"
#include "tdesign/designs/generate/spread/penalty.hpp"
#include "tdesign/designs/tdesign.hpp"

using namespace tdesign;

namespace {

double ratio_of(const Design& design) {
  return design.report.geometry.value_or(Geometry{}).mesh_ratio.value_or(HUGE_VAL);
}

/// The mesh ratio of a result that is exact by the plain sums.
double exact_ratio(GenerateOptions options) {
  options.sigma = SigmaMode::skip;
  const Design design = seeded(options);
  CHECK(plain::residual(design.points, options.degree) <= 1e-15 * (options.degree + 10));
  return ratio_of(design);
}

}  // namespace

TEST_CASE("the spread penalty of an octahedron is that of its edges and faces", "[spread]") {
  const Arrangement arrangement{.orbits = 6};
  const Points points = plain::octahedron();
  Points gradient(6);
  SpreadPenalty penalty(arrangement, points, 1, 1.7);
  const double overlap = 2 * std::sin(0.85) - std::sqrt(2.0),
               excess = std::sqrt(2.0 / 3) - std::sin(0.85);
  CHECK(penalty(points, 1, 1.7, gradient).value ==
        near(12 * overlap * overlap / 2 + 8 * 2 * excess * excess, 1e-14));
  CHECK(penalty.listed_ratio() == near(std::acos(1 / std::sqrt(3.0)) / std::atan(1.0), 1e-14));
}

TEST_CASE("the spread penalty has the right slopes, under every group", "[spread]") {
  for (const Symmetry searched : searched_groups) {
    const std::string name = symmetry_names(searched);
    CAPTURE(name);
    Random random(test_seed(5));
    Arrangement arrangement{symmetry_names.parse(name), 20};
    if (arrangement.symmetry == Symmetry::none) arrangement.kept = plain::tetrahedron();
    if (!arrangement.group().axis_orbits.empty()) arrangement.axes = 1;
    const Points points = random_points(20, random);
    const double s = 3 / std::sqrt(static_cast<double>(arrangement.size())), h = 1e-7;
    SpreadPenalty penalty(arrangement, points, 1.5, s);
    Points gradient(20), unused(20), moves(20);
    double expected = penalty(points, 1.5, s, gradient).slope;
    for (std::size_t i = 0; i < 20; ++i)
      expected += dot(gradient[i], moves[i] = random.normal_vector());
    const auto at = [&](double step) {
      Points moved(20);
      for (std::size_t i = 0; i < 20; ++i) moved[i] = normalised(points[i] + step * moves[i]);
      return penalty(moved, 1.5, s + step, unused).value;
    };
    REQUIRE(std::abs(expected) > 1e-3);
    CHECK((at(h) - at(-h)) / (2 * h) == near(expected, 1e-5 * std::abs(expected)));
    CHECK(penalty.listed_ratio() ==
          near(measure_geometry(arrangement.expand(points)).mesh_ratio.value_or(0), 1e-8));
  }
}

TEST_CASE("the default has a mesh ratio of at most 1.6", "[spread][slow]") {
  for (int t = 5; t <= 60; t += t < 20 ? 1 : 8) {
    CAPTURE(t);
    CHECK(ratio_of(seeded({.degree = t, .sigma = SigmaMode::skip})) <= 1.6);
  }
}

TEST_CASE("a mesh ratio is met under every group, with weights, and from a file", "[spread]") {
  for (const Symmetry searched : searched_groups) {
    const std::string name = symmetry_names(searched);
    CAPTURE(name);
    CHECK(exact_ratio(
              {.degree = 16, .symmetry = symmetry_names.parse(name), .max_mesh_ratio = 1.5}) <=
          1.5);
  }
  CHECK(exact_ratio({.degree = 8, .start_points = plain::scattered(90), .max_mesh_ratio = 1.5}) <=
        1.5);
  const Design rule = seeded({.degree = 12, .points = 80, .max_mesh_ratio = 1.5, .weighted = true});
  CHECK(rule.report.weighted.value_or(WeightedReport{.residual = 1}).residual <= 22e-15);
  CHECK(ratio_of(rule) <= 1.5);
}

TEST_CASE("a mesh ratio that is barely within reach is met for every seed", "[spread][slow]") {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    for (const auto& [degree, symmetry] : {std::pair(16, Symmetry::icosahedral),
                                           {8, Symmetry::tetrahedral},
                                           {12, Symmetry::tetrahedral}}) {
      CAPTURE(seed, degree);
      CHECK(exact_ratio(
                {.degree = degree, .symmetry = symmetry, .seed = seed, .max_mesh_ratio = 1.5}) <=
            1.5);
    }
  }
}

TEST_CASE("a start that is even enough stays where it is", "[spread]") {
  const Points start = seeded({.degree = 9, .start = Start::random}).points;
  for (const auto bound : {std::optional<double>(), std::optional(1e3)}) {
    const Points end = seeded({.degree = 9, .start_points = start, .max_mesh_ratio = bound}).points;
    for (std::size_t i = 0; i < start.size(); ++i) CHECK(norm(end[i] - start[i]) < 1e-13);
  }
}

TEST_CASE("a mesh ratio out of reach ends with the best one, and names it", "[spread]") {
  for (const GenerateOptions& options : {GenerateOptions{.degree = 12, .max_mesh_ratio = 1.1},
                                         {.degree = 8, .points = 42, .max_mesh_ratio = 1.1}}) {
    try {
      seeded(options);
      FAIL("no set of this size is spread that well");
    } catch (const NoDesignError& error) {
      CHECK(error.best().report.verdict == Verdict::design);
      CHECK(ratio_of(error.best()) < 1.5);
      CHECK_THAT(error.what(), mentions(fmt::format("{:.3f}", ratio_of(error.best()))));
    }
  }
}

TEST_CASE("an empty five-fold axis is named as what keeps the mesh ratio up", "[spread]") {
  CHECK_THROWS_WITH(
      seeded({.degree = 8, .points = 120, .symmetry = Symmetry::s10, .max_mesh_ratio = 1.6}),
      mentions("points=122"));
}

TEST_CASE("kept points are spread around, and a warning names a better N", "[spread][slow]") {
  const Points inner = seeded({.degree = 20, .sigma = SigmaMode::skip}).points;
  CHECK(exact_ratio({.degree = 30, .points = 1200, .keep = inner}) <= 2.3);
  const Design tight = seeded({.degree = 30, .keep = inner, .sigma = SigmaMode::skip});
  CHECK(ratio_of(tight) <= 4.5);
  const std::string& warning = tight.warnings.at(0);
  const int named = std::stoi(warning.substr(warning.find("points=") + 7));
  CHECK(exact_ratio({.degree = 30, .points = named, .keep = inner}) <= 2.3);
}

TEST_CASE("a count that misses widely gets fewer attempts than one that comes close", "[spread]") {
  const auto icosahedral_share = [](double residual) {
    const Request request{{.degree = 70, .points = 2520, .max_mesh_ratio = 2, .time_limit = 100}};
    Schedule schedule(request, candidate_arrangements(request));
    int share = 0;
    for (int k = 0; k < 30; ++k) {
      const std::size_t candidate = schedule.next_round(1).at(0).candidate;
      const bool icosahedral = schedule.arrangement(candidate).symmetry == Symmetry::icosahedral;
      schedule.learn(candidate, icosahedral ? residual : 1e-5);
      share += icosahedral ? 1 : 0;
    }
    return share;
  };
  CHECK(3 * icosahedral_share(1e-2) <= icosahedral_share(1e-5));
}
