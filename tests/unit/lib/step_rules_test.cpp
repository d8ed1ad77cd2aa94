#include "tdesign/lib/minimise/step_rules.hpp"

#include "catch.hpp"
#include "plain.hpp"

using namespace tdesign;

TEST_CASE("the regularised step follows the paper's formula", "[lib]") {
  const Secant secant{.ss = 2, .sy = 4, .yy = 10};  // s = (1, 1), y = (1, 3)
  CHECK(secant.bb1() == 2);
  CHECK(secant.bb2() == 2.5);
  CHECK(secant.regularised(0) == 2);
  CHECK(secant.regularised(1) == Approx(14.0 / 6));
  CHECK(secant.regularised(2) == Approx(24.0 / 10));
  CHECK(secant.regularised(HUGE_VAL) == 2.5);
}

TEST_CASE("the regularised step rises with tau from BB1 to BB2", "[lib]") {
  Random random(test_seed(3));
  for (int trial = 0; trial < 100; ++trial) {
    const Vec3 s = random.normal_vector(), y{s.x, 7 * s.y, 90 * s.z};
    const Secant secant{dot(s, s), dot(s, y), dot(y, y)};
    double before = secant.bb1();
    for (const double tau : {1e-3, 0.1, 1.0, 10.0, 1e3}) {
      CHECK(secant.regularised(tau) > before);
      before = secant.regularised(tau);
    }
    CHECK(before < secant.bb2());
  }
}

TEST_CASE("negative curvature gives |y| / |s|", "[lib]") {
  CHECK(AlternatingStep(3).curvature({4, -1, 36}, 1) == 3);
  CHECK(AlternatingStep(3).curvature({4, 0, 36}, 1) == 3);
}

TEST_CASE("the alternating rule takes BB1, or the largest of the last four regularised steps",
          "[lib]") {
  AlternatingStep rule(3);
  CHECK(rule.curvature({2, 4, 10}, 1) == 2);   // BB1 / BB2 = 0.8, nu = 1 / 7
  CHECK(rule.curvature({1, 1, 19}, 1) == 10);  // BB1 / BB2 = 1 / 19, nu = 0.9
  for (int k = 0; k < 3; ++k) CHECK(rule.curvature({1, 1, 9}, 1) == 10);
  CHECK(rule.curvature({1, 1, 9}, 1) == 5);
  CHECK(rule.curvature({1, 1, 19}, 0) == 1);  // BBTR
}

TEST_CASE("the radius has five cases, and four in the starred variants", "[lib]") {
  const auto radius_after = [](double rho, bool too_failed_case = true) {
    TrustRegion region({.too_failed_case = too_failed_case});
    region.update(rho);
    return region.radius();
  };
  for (const double rho : {-HUGE_VAL, 0.0009}) CHECK(radius_after(rho) == 0.25);
  for (const double rho : {0.001, 0.099}) CHECK(radius_after(rho) == 0.5);
  for (const double rho : {0.1, 0.749}) CHECK(radius_after(rho) == 1);
  for (const double rho : {0.75, 1.49}) CHECK(radius_after(rho) == 2);
  for (const double rho : {1.5, 1e9}) CHECK(radius_after(rho) == 1.5);
  CHECK(radius_after(-1, false) == 0.5);
  CHECK(TrustRegion({}).accepts(0.1));
  CHECK_FALSE(TrustRegion({}).accepts(0.099));
}

TEST_CASE("tau follows the radius, also by the rules of Remark 1", "[lib]") {
  const TrustRegion usual({.initial_radius = 2}),
      general({.initial_radius = 2, .tau_power = 3, .tau_base = 10});
  CHECK(usual.regularisation(Solver::rbbtr) == 0.5);
  CHECK(usual.regularisation(Solver::rbbtre) == Approx(std::exp(-2)));
  CHECK(usual.regularisation(Solver::bbtr) == 0);
  CHECK(general.regularisation(Solver::rbbtr) == 0.125);
  CHECK(general.regularisation(Solver::rbbtre) == Approx(0.01));
}
