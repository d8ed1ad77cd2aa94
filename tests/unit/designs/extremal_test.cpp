#include "catch.hpp"
#include "plain.hpp"
#include "seeded.hpp"
#include "tdesign/designs/generate/start/gram_sampler.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense/matrix.hpp"

using namespace tdesign;

TEST_CASE("the stochastic gradient's mean is that of the log determinant", "[designs][slow]") {
  constexpr int degree = 6, samples = 60'000;
  constexpr double shift = 0.05;
  const Points points = seeded({.degree = degree, .sigma = SigmaMode::skip}).points;
  const std::size_t n = points.size();
  const Objective log_determinant = [&](std::span<const double> x, std::span<double> /*gradient*/) {
    Points at(n);
    for (std::size_t i = 0; i < n; ++i) at[i] = normalised({x[3 * i], x[3 * i + 1], x[3 * i + 2]});
    Matrix basis(n, n), gram(n, n);
    basis_matrix(degree, at, basis.entries());
    add_gram(basis, gram);
    double sum = 0;
    for (const double value : symmetric_eigenvalues(gram))
      sum += std::log(4 * std::numbers::pi * value / static_cast<double>(n) + shift);
    return sum;
  };
  const auto flat = plain::flat(points);
  const std::vector<double> dense =
      plain::differences(log_determinant, {flat.begin(), flat.end()}, 1e-5);

  Random random(test_seed());
  GramSampler sampler(degree, n, random);
  Points estimate(n), mean(n);
  for (int k = -100; k < samples; ++k) {
    sampler.estimate(points, shift, 0.15, estimate);
    for (std::size_t i = 0; i < n && k >= 0; ++i) mean[i] = mean[i] + 1.0 / samples * estimate[i];
  }
  // The noise of so many samples is 4 to 7%.
  CHECK(plain::relative_error(plain::flat(mean), dense) < 0.12);
}

TEST_CASE("a sigma_min that no set can have is refused at once", "[designs]") {
  CHECK_THROWS_WITH(seeded({.degree = 9, .min_sigma = 3}), mentions("above 2.821"));
  CHECK_THROWS_WITH(seeded({.degree = 9, .min_sigma = 0}), mentions("must be positive"));
  CHECK_THROWS_WITH(seeded({.degree = 9, .sigma = SigmaMode::skip, .min_sigma = 1}),
                    mentions("skip"));
}

TEST_CASE("an ascent reports how much is done, and can be interrupted", "[designs]") {
  std::vector<double> shares;
  const auto stop_after_a_fifth = [&](const Progress& progress) {
    if (progress.stage == "start" && progress.done) shares.push_back(*progress.done);
    return shares.empty() || shares.back() < 0.2;
  };
  CHECK_THROWS_WITH(
      seeded({.degree = 34, .start = Start::extremal, .progress = stop_after_a_fifth}),
      mentions("interrupted"));
  REQUIRE(shares.size() > 2);
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() >= 0.2);
  CHECK(shares.back() < 0.3);
}
