#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "simd.hpp"
#include "tdesign/designs/generate/plan/plan.hpp"
#include "tdesign/designs/generate/solve/dense_model.hpp"
#include "tdesign/designs/generate/solve/problem.hpp"
#include "tdesign/designs/tdesign.hpp"

using namespace tdesign;

namespace {

Design rule_for(GenerateOptions options) {
  options.weighted = true;
  options.sigma = SigmaMode::skip;
  return seeded(options);
}

/// By the plain route, at machine precision, with no weight below a tenth of the mean.
bool is_sound_rule(const Design& rule, int degree) {
  const auto weights = weights_with_sum(rule, static_cast<double>(rule.points.size()));
  return rule.is_rule && std::ranges::min(weights) >= 0.1 &&
         plain::residual(rule.points, degree, weights) <= 1e-15 * (degree + 10);
}

/// One of each group, with every axis orbit, and one with kept points.
std::vector<Arrangement> weighted_arrangements(std::size_t points) {
  std::vector<Arrangement> all{{.orbits = points, .kept = plain::tetrahedron(), .weighted = true}};
  for (const Symmetry searched : searched_groups) {
    const std::string name = symmetry_names(searched);
    const Symmetry symmetry = symmetry_names.parse(name);
    const Group& group = group_of(symmetry);
    all.push_back(
        {symmetry, points / group.order() + 2, (1U << group.axis_orbits.size()) - 1, {}, true});
  }
  return all;
}

}  // namespace

TEST_CASE("the weighted objective is that of the whole rule, with its gradient", "[designs]") {
  Random random(test_seed(3));
  for (const Arrangement& arrangement : weighted_arrangements(3)) {
    Configuration at{plain::scattered(arrangement.orbits)};
    for (std::size_t k = 0; k < arrangement.weight_count(); ++k)
      at.weights.push_back(0.5 + random.uniform());
    const Unknowns unknowns(arrangement);
    const Unknowns::Saved whole = unknowns.to_saved(at);
    CHECK(unknowns.from_saved(whole).weights == at.weights);
    for (const auto kind : {EvaluatorKind::direct, EvaluatorKind::fast}) {
      CAPTURE(symmetry_names(arrangement.symmetry), kind);
      WeylObjective objective(12, unknowns, kind, one_process());
      objective.fix_accuracy(full_accuracy);
      const auto x = unknowns.to_vector(at);
      CHECK(plain::gradient_error(std::ref(objective), x) < 1e-7);
      std::vector<double> gradient(x.size());
      objective(x, gradient);
      CHECK(objective.residual() ==
            Approx(plain::residual(whole.points, 12, whole.weights)).epsilon(1e-12));
    }
  }
}

TEST_CASE("at an exact rule, the Gauss-Newton matrix with weights is the Hessian", "[designs]") {
  for (const Arrangement& arrangement : weighted_arrangements(20)) {
    CAPTURE(symmetry_names(arrangement.symmetry), arrangement.kept.size());
    const Unknowns unknowns(arrangement);
    WeylObjective objective(6, unknowns, EvaluatorKind::direct, one_process());
    auto x = unknowns.to_vector({plain::scattered(arrangement.orbits)});
    minimise(std::ref(objective), x, {.solver = Solver::lbfgs, .stop = {.scaled_gradient = 1e-12}});
    REQUIRE(objective.residual() < 1e-9);
    for (const SimdTarget& target : simd_targets()) {
      const ScopedSimdTarget scope(target);
      DenseModel model(6, unknowns);
      const std::size_t n = model.dimension();
      Matrix normal(n, n);
      model.linearise(x, normal);
      Random random(test_seed(4));
      std::vector<double> step(n), expected(n), found(n), moved(x.size()), gradient(x.size());
      for (double& entry : step) entry = 1e-6 * random.normal();
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j)
          expected[i] += normal(std::max(i, j), std::min(i, j)) * step[j];
      }
      model.to_step(step, moved);
      for (std::size_t i = 0; i < x.size(); ++i) moved[i] += x[i];
      objective(moved, gradient);
      model.to_local(gradient, found);
      CHECK(plain::relative_error(found, expected) < 1e-4);
    }
  }
}

TEST_CASE("a weighted rule has about a third of (t+1)^2 points", "[designs]") {
  for (const int t : {1, 2, 3, 4, 5, 8, 13, 20}) {
    CAPTURE(t);
    const Design rule = rule_for({.degree = t});
    CHECK(is_sound_rule(rule, t));
    CHECK(static_cast<double>(rule.points.size()) <= 1.03 * (t + 1) * (t + 1) / 3 + 12);
    CHECK(rule.report.weighted.value_or(WeightedReport{}).verdict == Verdict::design);
  }
}

TEST_CASE("every count, solver, start and symmetry gives a weighted rule", "[designs]") {
  for (const int n : {28, 31, 45, 81, 300})
    CHECK(is_sound_rule(rule_for({.degree = 8, .points = n}), 8));
  for (const auto name : solver_names.names) {
    const GenerateOptions options{.degree = 6, .points = 30, .solver = solver_names.parse(name)};
    CHECK(is_sound_rule(rule_for(options), 6));
  }
  for (const auto name : start_names.names)
    CHECK(is_sound_rule(rule_for({.degree = 6, .start = start_names.parse(name)}), 6));
  for (const Symmetry searched : searched_groups) {
    const std::string name = symmetry_names(searched);
    const Design rule = rule_for({.degree = 9, .symmetry = symmetry_names.parse(name)});
    CHECK(is_sound_rule(rule, 9));
    CHECK(rule.run.value_or(Run{}).symmetry == name);
  }
  CHECK(is_sound_rule(rule_for({.degree = 12, .evaluator = EvaluatorKind::fast}), 12));
}

TEST_CASE("kept points come first in a rule, and a rough rule is mended in place", "[designs]") {
  const Design inner = rule_for({.degree = 8}),
               outer = rule_for({.degree = 17, .keep = inner.points});
  CHECK(is_sound_rule(outer, 17));
  CHECK(std::equal(inner.points.begin(), inner.points.end(), outer.points.begin()));

  Points rough = inner.points;
  Random random(test_seed(5));
  jitter(rough, 1e-6, rough.size(), random);
  const Design mended =
      rule_for({.degree = 8, .start_points = rough, .start_weights = inner.weights});
  CHECK(is_sound_rule(mended, 8));
  CHECK(plain::relative_error(plain::flat(mended.points), plain::flat(inner.points)) < 1e-5);
  CHECK(plain::relative_error(mended.weights, inner.weights) < 1e-4);
}

TEST_CASE("a rule round kept points may start again many times to become even", "[designs]") {
  // Such a rule can stay uneven for eight starts in a row, which is all that other runs get.
  const Plan plan = make_plan({.degree = 9, .keep = plain::octahedron(), .weighted = true});
  const auto restart = std::ranges::find(plan.recipe.stages, Stage::Kind::restart, &Stage::kind);
  REQUIRE(restart != plan.recipe.stages.end());
  CHECK(restart->aim > 0);
  CHECK(restart->rounds >= 100);
}

TEST_CASE("a named group goes on to larger counts if its smallest have no rule", "[designs]") {
  for (const Symmetry symmetry : {Symmetry::s10, Symmetry::icosahedral}) {
    const Design rule = rule_for({.degree = 16, .symmetry = symmetry});
    CHECK(plain::residual(rule.points, 16, rule.weights) <= 26e-15);
  }
}

TEST_CASE("the pair sum with weights is the Weyl sums', and leads to a rule", "[designs]") {
  const Points points = plain::scattered(530);
  std::vector<double> weights;
  for (const Vec3 p : points) weights.push_back(1 + p.x * p.y - 0.4 * p.z);
  for (const Criterion& criterion :
       {Criterion{9}, {.degree = 10, .weighting = Weighting::by_degree, .shift = 30}}) {
    std::array<Points, 2> gradients{points, points};
    std::array<std::vector<double>, 2> slopes{weights, weights};
    const auto value = [&](EvaluatorKind kind, std::size_t k) {
      return make_evaluator(kind, criterion)
          ->evaluate_weighted(points, weights, gradients.at(k), slopes.at(k), full_accuracy)
          .value;
    };
    const double expected = value(EvaluatorKind::direct, 0);
    for (const SimdTarget& target : simd_targets()) {
      const ScopedSimdTarget scope(target);
      CHECK(value(EvaluatorKind::pairwise, 1) == Approx(expected).epsilon(1e-11));
      CHECK(plain::relative_error(plain::flat(gradients[1]), plain::flat(gradients[0])) < 1e-11);
      CHECK(plain::relative_error(slopes[1], slopes[0]) < 1e-11);
    }
  }
  CHECK(is_sound_rule(rule_for({.degree = 6, .points = 24, .evaluator = EvaluatorKind::pairwise}),
                      6));
}

TEST_CASE("bad and hopeless weighted requests are named, with an N that works", "[designs]") {
  CHECK_THROWS_WITH(rule_for({.degree = 5, .method = Method::paper}),
                    mentions("weighted needs method=auto"));
  CHECK_THROWS_WITH(rule_for({.degree = 10, .points = 35}), mentions("lower bound is N = 36"));
  CHECK_THROWS_WITH(rule_for({.degree = 6, .points = 16}), mentions("try points=32"));
  CHECK(is_sound_rule(rule_for({.degree = 6, .points = 32}), 6));
}

TEST_CASE("the octahedron and the cube get Lebedev's weights", "[designs]") {
  Points points = plain::octahedron();
  for (const Vec3 p : plain::tetrahedron()) points.insert(points.end(), {p, -1 * p});
  const auto weights = weights_with_sum(exact_weights(points, {.degree = 5}), 1);
  for (std::size_t i = 0; i < 14; ++i)
    CHECK(weights[i] == near(i < 6 ? 1.0 / 15 : 3.0 / 40, 1e-15));
  CHECK(exact_weights(points, {.degree = 3}).weights.empty());
  CHECK_THROWS_WITH(exact_weights(points, {.degree = 40}), mentions("allow is 5"));
  CHECK_THROWS_WITH(exact_weights(plain::ring(9, 1), {.degree = 2}), mentions("allow is 0"));
  CHECK_THROWS_WITH(exact_weights(points, {.degree = 5, .progress = [](auto&) { return false; }}),
                    "interrupted");
}

TEST_CASE("the search matches Gräf's weighted counts, and beats them at t = 18",
          "[designs][slow]") {
  for (const auto& [t, most] : {std::pair{4, 10U}, {7, 22U}, {9, 32U}, {14, 72U}, {18, 124U}}) {
    const Design rule = rule_for({.degree = t, .fewest = true});
    CHECK(rule.points.size() <= most);
    CHECK(is_sound_rule(rule, t));
  }
}

TEST_CASE("every weighted catalogue entry is a well-spread positive rule", "[designs][slow]") {
  const auto entries = catalogue_entries(true, {});
  REQUIRE(entries.size() == 131);
  for (int t = 1; t <= 131; ++t) {
    CAPTURE(t);
    const Design rule = take_from_catalogue(t, true, {}).design;
    const WeightedReport found = rule.report.weighted.value_or(WeightedReport{});
    const double mesh_ratio = rule.report.geometry.value_or(Geometry{}).mesh_ratio.value_or(9);
    CHECK(rule.points.size() == entries[t - 1].points);
    CHECK(found.residual <= 1e-15 * (t + 10));
    CHECK(found.min >= 0.1);
    CHECK(mesh_ratio <= 3);
    CHECK(mesh_ratio == near(entries[t - 1].mesh_ratio, 1e-4));
    if (t % 20 == 11) CHECK(is_sound_rule(rule, t));
  }
  CHECK_THROWS_WITH(take_from_catalogue(132, true, {}).design, mentions("weighted and fewest"));
}
