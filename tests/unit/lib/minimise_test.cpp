#include "tdesign/lib/minimise.hpp"

#include <map>

#include "bench/problems/problems.hpp"
#include "catch.hpp"
#include "plain.hpp"
#include "tdesign/lib/dense/lanczos.hpp"
#include "tdesign/lib/minimise/levenberg_marquardt.hpp"
#include "tdesign/lib/minimise/step_rules.hpp"

using namespace tdesign;

namespace {

constexpr Solver gradient_solvers[] = {Solver::rbbtr, Solver::rbbtre, Solver::bbtr,
                                       Solver::gbb,   Solver::agbb,   Solver::lbfgs};

/// Half the squares of r = (10 (y - x^2), 1 - x).
double rosenbrock(std::span<const double> v, std::span<double> gradient) {
  const double valley = 10 * (v[1] - v[0] * v[0]), rest = 1 - v[0];
  gradient[0] = -20 * v[0] * valley - rest;
  gradient[1] = 10 * valley;
  return (valley * valley + rest * rest) / 2;
}

struct RosenbrockModel : GaussNewtonModel {
  std::size_t dimension() const override { return 2; }
  void linearise(std::span<const double> v, Matrix& normal) override {
    normal(0, 0) = 400 * v[0] * v[0] + 1;
    normal(1, 0) = -200 * v[0];
    normal(1, 1) = 100;
  }
};

}  // namespace

TEST_CASE("every solver finds the minimum of Rosenbrock's function", "[lib]") {
  for (const Solver solver : gradient_solvers) {
    CAPTURE(solver_names(solver));
    std::vector x{-1.2, 1.0};
    CHECK(minimise(rosenbrock, x, {.solver = solver}).reason == StopReason::gradient_tolerance);
    CHECK(x[0] == near(1, 1e-4));
    CHECK(x[1] == near(1, 1e-4));
  }
}

TEST_CASE("Algorithm 1 takes the steps computed by hand on a parabola", "[lib]") {
  // f = 2 x^2 from 5: the radius, 1 and then 2, cuts two steps; then 1 / BB1 lands on the minimum.
  std::vector<double> x{5}, path;
  const auto parabola = [](std::span<const double> at, std::span<double> gradient) {
    gradient[0] = 4 * at[0];
    return 2 * at[0] * at[0];
  };
  minimise(parabola, x, {.initial_step = 1, .callback = [&](const Iteration& state) {
                           path.push_back(state.x[0]);
                           return true;
                         }});
  CHECK(path == std::vector<double>{5, 4, 2, 0});
}

TEST_CASE("the non-monotone reference never rises, though the value does", "[lib]") {
  const auto problem = bench::paper_functions()[1];
  std::vector<double> x = problem.start(300);
  RecentMaximum reference(21);
  double last_reference = HUGE_VAL, last_value = HUGE_VAL;
  int rises = 0;
  minimise(problem.objective(), x, {.callback = [&](const Iteration& state) {
             if (state.accepted) reference.push(state.value);
             CHECK(reference.value() <= last_reference);
             rises += state.value > last_value ? 1 : 0;
             last_reference = reference.value();
             last_value = state.value;
             return true;
           }});
  CHECK(rises > 0);
}

TEST_CASE("a trial value that is not finite rejects the step", "[lib]") {
  for (const double outside : {HUGE_VAL, -HUGE_VAL, std::nan("")}) {
    const auto barrier = [&](std::span<const double> at, std::span<double> gradient) {
      gradient[0] = 10 - 1 / at[0];
      return at[0] > 0 ? 10 * at[0] - std::log(at[0]) : outside;
    };
    for (const Solver solver : gradient_solvers) {
      std::vector x{0.5};
      minimise(barrier, x, {.solver = solver});
      CHECK(x[0] == near(0.1, 1e-6));
    }
    std::vector bad{-1.0};
    CHECK_THROWS_WITH(minimise(barrier, bad), mentions("not finite at the start"));
  }
}

TEST_CASE("a rejected step counts as an iteration and trips no test of change", "[lib]") {
  std::vector x{-1.2, 1.0};
  int rejections = 0, calls = 0;
  const Summary summary = minimise(rosenbrock, x,
                                   {.stop = {.value_change = 1e-16, .step_length = 1e-16},
                                    .initial_step = 1,
                                    .callback = [&](const Iteration& state) {
                                      rejections += state.accepted ? 0 : 1;
                                      return ++calls > 0;
                                    }});
  CHECK(rejections > 0);
  CHECK(summary.iterations == calls - 1);
  CHECK(summary.value < 1e-10);
}

TEST_CASE("a wrong gradient ends as stalled, and limits and callbacks end a run", "[lib]") {
  const auto uphill = [](std::span<const double> at, std::span<double> gradient) {
    gradient[0] = -1;
    return at[0];
  };
  for (const Solver solver : gradient_solvers) {
    std::vector one{1.0}, x{-1.2, 1.0};
    CHECK(minimise(uphill, one, {.solver = solver}).reason == StopReason::stalled);
    CHECK(minimise(rosenbrock, x, {.solver = solver, .stop = {.max_iterations = 3}}).iterations ==
          3);
    CHECK(minimise(rosenbrock, x, {.solver = solver, .callback = [](auto&) { return false; }})
              .reason == StopReason::callback);
  }
}

TEST_CASE("inconsistent options are refused", "[lib]") {
  std::vector x{0.0, 0.0};
  CHECK_THROWS_WITH(minimise(rosenbrock, x, {.trust_region = {.accept_from = 0.9}}),
                    mentions("eta1"));
  CHECK_THROWS_WITH(minimise(rosenbrock, x, {.solver = Solver::lm}), mentions("Gauss-Newton"));
  CHECK_THROWS_WITH(solver_names.parse("newton"), mentions("rbbtr, rbbtre"));
}

TEST_CASE("Levenberg-Marquardt reaches a zero residual", "[lib]") {
  std::vector x{-1.2, 1.0};
  RosenbrockModel model;
  const Summary summary =
      levenberg_marquardt(rosenbrock, model, x, {.stop = {.scaled_gradient = 1e-12}});
  CHECK(summary.iterations < 40);
  CHECK(x[0] == near(1, 1e-10));
}

TEST_CASE("Lanczos finds both ends of the second-difference operator's spectrum", "[lib]") {
  constexpr std::size_t n = 60;
  const auto apply = [](std::span<const double> in, std::span<double> out) {
    for (std::size_t i = 0; i < n; ++i)
      out[i] = 2 * in[i] - (i > 0 ? in[i - 1] : 0) - (i + 1 < n ? in[i + 1] : 0);
  };
  std::vector<double> start(n);
  start[0] = 1;
  const RitzBounds bounds =
      lanczos(apply, start, [](const RitzBounds& b) { return b.smallest.error < 1e-10; });
  CHECK(bounds.smallest.value == near(2 - 2 * std::cos(std::numbers::pi / (n + 1)), 1e-12));
  CHECK(bounds.largest.value == near(2 + 2 * std::cos(std::numbers::pi / (n + 1)), 1e-12));
}

TEST_CASE("all 76 test problems and the paper's two have the gradient of their value", "[lib]") {
  auto problems = bench::collection();
  REQUIRE(problems.size() == 76);
  problems.push_back(bench::paper_functions()[0]);
  problems.push_back(bench::paper_functions()[1]);
  Random random(test_seed(5));
  for (const auto& problem : problems) {
    CAPTURE(problem.name);
    std::vector<double> x = problem.start(24);
    for (double& entry : x) entry += 0.1 * random.normal();
    // Hiebert's value is 3e10, so its differences need a longer step.
    CHECK(plain::gradient_error(problem.objective(), x,
                                problem.name == "Extended Hiebert" ? 1e-2 : 1e-5) < 1e-6);
  }
}

TEST_CASE("test problems have their published values at the standard start", "[lib]") {
  // Of one block in Moré, Garbow and Hillstrom (1981), times the blocks in 12 variables.
  const std::map<std::string, double> expected{{"Extended Rosenbrock", 6 * 24.2},
                                               {"Extended Freudenstein and Roth", 6 * 400.5},
                                               {"Extended Powell", 3 * 215},
                                               {"Extended Wood", 3 * 19192},
                                               {"Broyden Tridiagonal", 12 + 11}};
  std::size_t seen = 0;
  for (const auto& problem : bench::collection()) {
    if (!expected.contains(problem.name)) continue;
    std::vector<double> gradient(12);
    CHECK(problem.objective()(problem.start(12), gradient) == Approx(expected.at(problem.name)));
    ++seen;
  }
  CHECK(seen == expected.size());
}
