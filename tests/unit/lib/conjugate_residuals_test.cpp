#include "tdesign/lib/minimise/conjugate_residuals.hpp"

#include "catch.hpp"

using namespace tdesign;

TEST_CASE("conjugate residuals need a step for each distinct eigenvalue", "[lib]") {
  constexpr std::size_t size = 60;
  const auto eigenvalue = [](std::size_t i) { return static_cast<float>(1 + i % 4); };
  ConjugateResiduals solver(
      size,
      [&](auto in, auto out) {
        for (std::size_t i = 0; i < size; ++i) out[i] = eigenvalue(i) * in[i];
      },
      [](auto /*values*/) {});
  const std::vector<float> b(size, 1);
  solver.start(b, -2);
  for (int step = 0; step < 4; ++step) {
    const double before = solver.residual_norm();
    CHECK(before > 0.1);
    REQUIRE(solver.step());
    CHECK(solver.residual_norm() < before);
  }
  double energy = 0;
  for (std::size_t i = 0; i < size; ++i) {
    CHECK(solver.solution()[i] == near(-2 / eigenvalue(i), 1e-5));
    energy += 4 / eigenvalue(i);
  }
  CHECK(solver.solution_energy() == near(energy, 1e-3));

  solver.start(b, 0);
  CHECK_FALSE(solver.step());
}
