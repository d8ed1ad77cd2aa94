#include "tdesign/designs/expansion.hpp"

#include <numbers>

#include "catch.hpp"
#include "plain.hpp"
#include "seed.hpp"
#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/tdesign.h"

namespace tdesign {
namespace {

/// Two columns: 2 + 3y, and xz. In SN3D those are 2 W + 3 Y, and the channel 7 over sqrt 3.
std::vector<double> two_polynomials(const Points& points) {
  std::vector<double> values;
  for (const Vec3 p : points) values.insert(values.end(), {2 + 3 * p.y, p.x * p.z});
  return values;
}

void check_two_polynomials(std::span<const double> coefficients) {
  std::vector<double> expected(18);
  expected[0] = 2;
  expected[2] = 3;
  expected[15] = 1 / std::numbers::sqrt3;
  REQUIRE(coefficients.size() == expected.size());
  for (std::size_t k = 0; k < expected.size(); ++k)
    CHECK(std::abs(coefficients[k] - expected[k]) < 1e-13);
}

}  // namespace

TEST_CASE("polynomials get their coefficients, on exact points and on others", "[designs]") {
  Random random(test_seed());
  const Design rule = take_from_catalogue(4, true, {}).design;
  CHECK(exact_degree_of(rule) == 4);
  for (const Design& set : {rule, Design{random_points(60, random)}}) {
    const HarmonicOptions options{.convention = Convention::sn3d, .weights = set.weights};
    const std::vector<double> values = two_polynomials(set.points);
    const std::vector<double> found = analyse(set.points, values, 2, options);
    check_two_polynomials(found);
    const std::vector<double> again = synthesise(set.points, found, 2, options);
    for (std::size_t k = 0; k < values.size(); ++k) CHECK(std::abs(again[k] - values[k]) < 1e-13);
  }
}

TEST_CASE("exact points take one transform for each column", "[designs]") {
  const Design rule = take_from_catalogue(21, true, {}).design;
  int transforms = 0;
  analyse(rule.points, two_polynomials(rule.points), 10,
          {.weights = rule.weights, .proceed = [&] { return ++transforms > 0; }});
  CHECK(transforms == 2);
}

TEST_CASE("x + iy is a multiple of the complex harmonic of degree and order 1", "[designs]") {
  const Points points = catalogue_design(3, SigmaMode::skip).points;
  std::vector<std::complex<double>> values;
  for (const Vec3 p : points) values.emplace_back(p.x, p.y);
  const auto found = analyse(points, values, 1, {.convention = Convention::complex});
  CHECK(std::abs(found[3] + std::sqrt(8 * std::numbers::pi / 3)) < 1e-14);
  CHECK(std::abs(found[0]) + std::abs(found[1]) + std::abs(found[2]) < 1e-14);
  CHECK_THROWS_WITH(
      analyse(points, two_polynomials(points), 1, {.convention = Convention::complex}),
      mentions("needs complex numbers"));
  CHECK_THROWS_WITH(analyse(points, std::vector<double>(7), 1), mentions("7 values"));
}

TEST_CASE("C analyses and synthesises, and writes nothing when it fails", "[designs]") {
  Random random(test_seed());
  const Points points = random_points(60, random);
  const auto* xyz = reinterpret_cast<const double*>(points.data());
  const std::vector<double> values = two_polynomials(points);
  std::vector<double> found(18), again(120);
  const std::unique_ptr<tdesign_options, void (*)(tdesign_options*)> options(tdesign_options_new(),
                                                                             tdesign_options_free);
  tdesign_option_text(options.get(), "convention", "sn3d");
  const auto fit = [&](std::size_t count, std::size_t columns) {
    return tdesign_analyse(xyz, nullptr, count, values.data(), columns, 2, options.get(),
                           found.data());
  };
  REQUIRE(fit(60, 2) == TDESIGN_OK);
  REQUIRE(tdesign_synthesise(xyz, 60, found.data(), 2, 2, options.get(), again.data()) ==
          TDESIGN_OK);
  CHECK(std::abs(again.back() - values.back()) < 1e-13);

  CHECK(fit(8, 2) == TDESIGN_BAD_INPUT);
  CHECK_THAT(tdesign_last_error(), mentions("is 1"));
  CHECK(fit(60, SIZE_MAX) == TDESIGN_BAD_INPUT);
  CHECK(tdesign_synthesise(xyz, 60, found.data(), 2, -1, nullptr, again.data()) ==
        TDESIGN_BAD_INPUT);
  CHECK(tdesign_synthesise(xyz, 60, nullptr, 2, 2, nullptr, again.data()) == TDESIGN_BAD_INPUT);
  tdesign_option_progress(
      options.get(), [](const tdesign_progress*, void*) { return 1; }, nullptr);
  CHECK(fit(60, 2) == TDESIGN_STOPPED);
  check_two_polynomials(found);
}

}  // namespace tdesign
