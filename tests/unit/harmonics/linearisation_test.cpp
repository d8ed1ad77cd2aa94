#include "tdesign/harmonics/linearisation.hpp"

#include "catch.hpp"
#include "plain.hpp"
#include "simd.hpp"

using namespace tdesign;

TEST_CASE("the linearisation's equations are those of the objective", "[harmonics]") {
  const Points points = plain::scattered(300);
  Linearisation equations(21, {}, points.size(), one_process());
  std::vector<float> f(equations.size());
  const Evaluation found = equations.evaluate(points, {}, full_accuracy, f);
  const long double pairs = plain::pair_sum(points, 21, [](int l) { return 1.0L / (l * (l + 1)); });
  CHECK(found.residual == Approx(plain::residual(points, 21)).epsilon(1e-12));
  CHECK(found.value == Approx(static_cast<double>(pairs) / (2 * 300)).epsilon(1e-7));
  CHECK(std::inner_product(f.begin(), f.end(), f.begin(), 0.0) ==
        Approx(2 * found.value).epsilon(1e-6));
}

TEST_CASE("under an axis of any fold, one point of each orbit gives the sums of all",
          "[harmonics]") {
  constexpr int degree = 29;
  const Points points = plain::scattered(40);
  for (int fold = 2; fold <= 14; ++fold) {
    CAPTURE(fold);
    Points all;
    for (const Vec3 p : points) {
      for (int k = 0; k < fold; ++k)
        all.push_back(from_angles(polar_angle(p), azimuth(p) + 2 * std::numbers::pi * k / fold));
    }
    const std::vector<double> copies(points.size(), fold);
    Linearisation equations(degree, {fold}, all.size(), one_process());
    std::vector<float> f(equations.size()), rough(f);
    CHECK(equations.evaluate(points, copies, full_accuracy, f).residual ==
          Approx(plain::residual(all, degree)).epsilon(1e-12));
    equations.linearise(points);
    equations.estimate(copies, rough);
    CHECK(plain::relative_error(std::vector<double>(rough.begin(), rough.end()),
                                std::vector<double>(f.begin(), f.end())) < 1e-3);
  }
}

TEST_CASE("its moves change the equations as it predicts, at the poles too", "[harmonics]") {
  constexpr int degree = 37;
  const AxialSymmetry symmetry =
      GENERATE(AxialSymmetry{}, AxialSymmetry{.fold = 3, .inversion = true},
               AxialSymmetry{.fold = 5, .inversion = true}, AxialSymmetry{.fold = 4, .flip = true},
               AxialSymmetry{.fold = 2}, AxialSymmetry{.fold = 7, .inversion = true, .flip = true});
  Points points = plain::scattered(500);
  points.insert(points.end(), {{0, 0, 1}, {0, 0, -1}, from_angles(1e-9, 2), from_angles(0.01, -1)});
  const std::vector<double> copies(points.size(), symmetry.order());
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    Linearisation equations(degree, symmetry, points.size() * symmetry.order(), one_process());
    std::vector<float> y(equations.size()), predicted(y), ahead(y), behind(y);
    equations.evaluate(points, copies, full_accuracy, y);
    equations.linearise(points);
    equations.multiply_both(y, {}, predicted);
    Points moves(points.size()), moved(points.size());
    equations.multiply_transposed(y, moves, {});
    constexpr double h = 1e-3;
    for (const double step : {h, -h}) {
      for (std::size_t i = 0; i < points.size(); ++i)
        moved[i] = normalised(points[i] + step * moves[i]);
      equations.evaluate(moved, copies, full_accuracy, step > 0 ? ahead : behind);
    }
    std::vector<double> change(y.size());
    for (std::size_t k = 0; k < y.size(); ++k) change[k] = (ahead[k] - behind[k]) / (2 * h);
    CHECK(plain::relative_error(std::vector<double>(predicted.begin(), predicted.end()), change) <
          1e-3);
  }
}
