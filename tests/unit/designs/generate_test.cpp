#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/generate/solve/paper.hpp"
#include "tdesign/designs/tdesign.hpp"

using namespace tdesign;

namespace {

Design quickly(GenerateOptions options) {
  options.sigma = SigmaMode::skip;
  return seeded(options);
}

bool is_exact(const Design& design) {
  return plain::residual(design.points, design.report.degree) <=
         1e-15 * (design.report.degree + 10);
}

double mesh_ratio(const Design& design) {
  return design.report.geometry.value_or(Geometry{}).mesh_ratio.value_or(HUGE_VAL);
}

}  // namespace

TEST_CASE("the default reaches machine precision in 200 evaluations, well spread", "[designs]") {
  for (const int t : {1, 2, 3, 4, 5, 8, 13, 20, 31}) {
    CAPTURE(t);
    const Design design = quickly({.degree = t});
    CHECK(design.report.points == static_cast<std::size_t>(t + 1) * (t + 1));
    CHECK(is_exact(design));
    CHECK(design.run.value_or(Run{}).evaluations <= 200);
    CHECK(design.run.value_or(Run{}).iterations ==
          static_cast<std::int64_t>(design.history.size()));
    CHECK(mesh_ratio(design) <= 2.05);
  }
}

TEST_CASE("any N from near the limit to ample gives a design", "[designs]") {
  for (const int n : {60, 62, 64, 71, 85, 484, 12'000})
    CHECK(is_exact(quickly({.degree = 10, .points = n})));
}

TEST_CASE("every solver, evaluator and start gives a design", "[designs]") {
  for (const auto name : solver_names.names)
    CHECK(is_exact(quickly({.degree = 7, .solver = solver_names.parse(name)})));
  for (const auto name : evaluator_names.names)
    CHECK(is_exact(quickly({.degree = 7, .evaluator = evaluator_names.parse(name)})));
  for (const auto name : start_names.names)
    CHECK(is_exact(quickly({.degree = 7, .start = start_names.parse(name)})));
}

TEST_CASE("a gradient method reaches machine precision on a count without slack", "[designs]") {
  Points rounded = catalogue_design(19, SigmaMode::skip).points;
  const auto cut = [](double value) { return std::round(1e7 * value) / 1e7; };
  for (Vec3& p : rounded) p = normalised({cut(p.x), cut(p.y), cut(p.z)});
  const Design design = quickly({.degree = 19, .solver = Solver::lbfgs, .start_points = rounded});
  CHECK(is_exact(design));
  CHECK(design.run.value_or(Run{}).solver == "lbfgs");
  CHECK(design.warnings.empty());
}

TEST_CASE("Gauss-Newton steps keep a symmetry, and kept points", "[designs]") {
  for (const Symmetry searched : searched_groups) {
    const std::string name = symmetry_names(searched);
    CAPTURE(name);
    CHECK(is_exact(
        quickly({.degree = 12, .solver = Solver::gn, .symmetry = symmetry_names.parse(name)})));
  }
  const Design nested = quickly({.degree = 12, .solver = Solver::gn, .keep = plain::octahedron()});
  CHECK(is_exact(nested));
  CHECK(std::ranges::equal(std::span(nested.points).first(6), plain::octahedron()));
}

TEST_CASE("a seed fixes the points", "[designs]") {
  for (GenerateOptions options : {GenerateOptions{.degree = 16},
                                  {.degree = 16, .evaluator = EvaluatorKind::fast},
                                  {.degree = 8, .method = Method::paper},
                                  {.degree = 10, .points = 62}}) {
    const Points first = quickly(options).points;
    CHECK(quickly(options).points == first);
    options.seed = 2;
    CHECK(quickly(options).points != first);
  }
}

TEST_CASE("the paper's variables fix two points, and have the right gradient", "[designs]") {
  const Points points = plain::scattered(9);
  const auto angles = SphericalObjective::to_angles(points);
  const Points rotated = SphericalObjective::to_points(angles);
  REQUIRE(angles.size() == 2 * 9 - 3);
  CHECK(rotated[0] == Vec3{0, 0, 1});
  CHECK(rotated[1].y == 0);
  for (std::size_t i = 0; i < 9; ++i)
    CHECK(dot(rotated[i], rotated[4]) == near(dot(points[i], points[4]), 1e-15));
  SphericalObjective objective(4, 9, EvaluatorKind::pairwise, one_process());
  CHECK(plain::gradient_error(std::ref(objective), angles) < 1e-7);
}

TEST_CASE("the paper's method gives a well-conditioned design from the extremal start",
          "[designs]") {
  for (const Solver solver : {Solver::rbbtr, Solver::rbbtre, Solver::agbb}) {
    const Design design = seeded({.degree = 10, .method = Method::paper, .solver = solver});
    CHECK(design.run.value_or(Run{}).start == "extremal");
    CHECK(plain::residual(design.points, 10) < 1e-6);
    CHECK(design.report.sigma_min.value_or(0) >= 1);
    CHECK(design.report.certificate == Certificate::holds);
  }
}

TEST_CASE("poles, twins and antipodes in a start do no harm", "[designs]") {
  Points start = plain::scattered(45);
  start.insert(start.begin(), {{0, 0, 1}, {0, 0, -1}, {0, 0, 1}, start[3], -1 * start[4]});
  CHECK(is_exact(quickly({.degree = 4, .start_points = start})));
  CHECK(plain::residual(
            quickly({.degree = 4, .method = Method::paper, .start_points = start}).points, 4) <
        1e-6);
}

TEST_CASE("a stationary start never gives a false success", "[designs]") {
  const Points start = plain::ring(25);
  CHECK_THROWS_AS(seeded({.degree = 4, .method = Method::paper, .start_points = start}),
                  NoDesignError);
  const Design shaken = quickly({.degree = 4, .start_points = start});
  CHECK(is_exact(shaken));
  CHECK(shaken.run.value().largest_move > 1);  // A design reaches from the ring towards a pole.

  const Design parted = quickly({.degree = 4, .start_points = Points(25, Vec3{0, 0, 1})});
  CHECK(is_exact(parted));
  CHECK_THAT(parted.warnings.at(0), mentions("repeat others"));
}

TEST_CASE("a start that cannot vary is solved once, whatever its mesh ratio", "[designs]") {
  for (GenerateOptions options : {GenerateOptions{.start_points = plain::scattered(60)},
                                  GenerateOptions{.start = Start::spiral}}) {
    options.degree = 5;
    options.max_mesh_ratio = 1.01;
    try {
      quickly(options);
      FAIL("no design is spread that well");
    } catch (const NoDesignError& error) {
      CHECK_THAT(error.what(), mentions("another start"));
      CHECK(error.best().run.value_or(Run{}).attempts == 1);
      CHECK(error.best().warnings.empty());
    }
  }
}

TEST_CASE("a hopeless N ends by itself, and the N that it suggests works", "[designs]") {
  CHECK_THROWS_WITH(seeded({.degree = 5, .points = 13}), mentions("try points=36"));
  CHECK(is_exact(quickly({.degree = 5, .points = 36})));
}

TEST_CASE("limits and interruptions hand back the best points", "[designs]") {
  const auto stop_reason = [](const GenerateOptions& options) -> std::string {
    try {
      seeded(options);
      return "none";
    } catch (const NoDesignError& error) {
      CHECK(error.best().report.residual ==
            near(plain::residual(error.best().points, options.degree), 1e-12));
      return error.best().run.value_or(Run{}).stop_reason;
    }
  };
  CHECK(stop_reason({.degree = 9, .max_iterations = 3}) == "max_iterations");
  CHECK(stop_reason({.degree = 9, .time_limit = 1e-9}) == "time_limit");
  CHECK(stop_reason({.degree = 9, .tolerance = 1e-30}) == "stalled");
  CHECK(stop_reason({.degree = 9, .progress = [](auto& p) { return p.stage != "solve"; }}) ==
        "interrupted");
  CHECK(stop_reason({.degree = 9, .fewest = true, .progress = [](auto&) { return false; }}) ==
        "interrupted");
}

TEST_CASE("bad options are refused by name", "[designs]") {
  CHECK_THROWS_WITH(seeded({.degree = 0}), mentions("1 to 10000"));
  CHECK_THROWS_WITH(seeded({.degree = 10, .points = 35}), mentions("lower bound is N = 36"));
  CHECK_THROWS_WITH(seeded({.degree = 11, .points = 41}), mentions("lower bound is N = 42"));
  CHECK_THROWS_WITH(seeded({.degree = 2, .points = 5, .start_points = plain::tetrahedron()}),
                    mentions("4 points"));
  CHECK_THROWS_WITH(seeded({.degree = 5, .method = Method::paper, .symmetry = Symmetry::s6}),
                    mentions("method=paper"));
  CHECK_THROWS_AS(seeded({.degree = 10'000, .solver = Solver::lm}), MemoryError);
}

TEST_CASE("kept points come first, bit for bit", "[designs]") {
  const Points inner = quickly({.degree = 10}).points;
  const Design outer = quickly({.degree = 20, .keep = inner});
  REQUIRE(outer.points.size() == 441);
  CHECK(std::equal(inner.begin(), inner.end(), outer.points.begin()));
  CHECK(is_exact(outer));
  CHECK(mesh_ratio(outer) < 3);
}

TEST_CASE("the search matches Hardin and Sloane's counts, and beats Gräf's at t = 23",
          "[designs][slow]") {
  for (const auto& [t, n] :
       {std::pair{1, 2U}, {2, 4U}, {3, 6U}, {5, 12U}, {7, 24U}, {8, 36U}, {14, 108U}, {23, 276U}}) {
    const Design design = quickly({.degree = t, .fewest = true});
    CHECK(design.points.size() == n);
    CHECK(is_exact(design));
  }
}
