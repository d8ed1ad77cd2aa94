#include "seed.hpp"
#include "tdesign/lib/dense/matrix.hpp"

#include <cmath>
#include <numbers>
#include <random>
#include <set>

#include "catch.hpp"
#include "tdesign/lib/dense/lanczos.hpp"
#include "tdesign/lib/dense/panel_factor.hpp"
#include "tdesign/lib/machine/threads.hpp"

using namespace tdesign;

namespace {

/// min(i, j) + 1 is L L' for the triangle of ones, and its inverse is a second difference. The
/// upper triangle is a mark that must stay.
Matrix minimum_matrix(std::size_t n) {
  Matrix a(n, n);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < n; ++i) a(i, j) = i >= j ? static_cast<double>(j + 1) : -7;
  }
  return a;
}

template <class Expected>
double worst_error(const Matrix& a, const Expected& lower) {
  double worst = 0;
  for (std::size_t j = 0; j < a.columns(); ++j) {
    for (std::size_t i = 0; i < a.rows(); ++i)
      worst = std::max(worst, std::abs(a(i, j) - (i >= j ? lower(i, j) : -7)));
  }
  return worst;
}

}  // namespace

TEST_CASE("the Cholesky factor, its solves and the inverse have their known values", "[lib]") {
  for (const std::size_t n : {1, 5, 96, 97, 300}) {
    CAPTURE(n);
    Matrix a = minimum_matrix(n);
    REQUIRE(cholesky(a));
    CHECK(worst_error(a, [](auto, auto) { return 1.0; }) < 1e-13);
    std::vector<double> b(n, 1), expected(n);
    solve_lower(a, b);
    solve_lower_transposed(a, b);
    expected[0] = 1;
    CHECK(b == expected);
    invert_cholesky(a);
    CHECK(worst_error(a, [&](auto i, auto j) {
            return i == j ? (i + 1 < n ? 2.0 : 1.0) : i == j + 1 ? -1.0 : 0.0;
          }) < 1e-12);
    a = minimum_matrix(n);
    a(n - 1, n - 1) -= 2;
    CHECK_FALSE(cholesky(a));
  }
}

TEST_CASE("a random Gram matrix times its inverse is the identity, on any threads", "[lib]") {
  constexpr std::size_t n = 250, column = 3;
  std::mt19937_64 engine(test_seed(5));
  Matrix factor(n, 2 * n);
  for (double& entry : factor.entries()) entry = static_cast<double>(engine() % 201) / 100 - 1;
  std::vector<std::vector<double>> results;
  for (const int threads : {1, 3}) {
    const ScopedThreads scope(threads);
    Matrix inverse(n, n);
    add_gram(factor, inverse);
    REQUIRE(cholesky(inverse));
    invert_cholesky(inverse);
    std::vector<double> image(n);
    for (std::size_t k = 0; k < 2 * n; ++k) {
      double along = 0;
      for (std::size_t i = 0; i < n; ++i)
        along += factor(i, k) * inverse(std::max(i, column), std::min(i, column));
      for (std::size_t i = 0; i < n; ++i) image[i] += along * factor(i, k);
    }
    for (std::size_t i = 0; i < n; ++i) CHECK(image[i] == near(i == column ? 1 : 0, 1e-12));
    results.emplace_back(inverse.entries().begin(), inverse.entries().end());
  }
  CHECK((results[0] == results[1]));
}

TEST_CASE("a factor in single precision solves a system of several panels", "[lib]") {
  constexpr std::size_t n = 900;
  const auto entry = [](std::size_t i, std::size_t j) {
    return std::pow(0.9, std::abs(static_cast<double>(i) - static_cast<double>(j))) + 0.01;
  };
  std::vector<double> x(n), b(n);
  for (std::size_t i = 0; i < n; ++i) x[i] = std::sin(static_cast<double>(i * i));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) b[i] += entry(i, j) * x[j];
  }
  const auto solved = [&](double last_entry) {
    SingleFactor a(n);
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = j; i < n; ++i) a(i, j) = static_cast<float>(entry(i, j));
    }
    a(n - 1, n - 1) = static_cast<float>(last_entry);
    if (!a.factorise()) return std::vector<float>();
    std::vector<float> found(b.begin(), b.end());
    a.solve_lower(found);
    a.solve_upper(found);
    return found;
  };
  const std::vector<float> found = solved(entry(0, 0));
  REQUIRE(found.size() == n);
  double worst = 0;
  for (std::size_t i = 0; i < n; ++i) worst = std::max(worst, std::abs(found[i] - x[i]));
  CHECK(worst < 1e-3);
  CHECK(solved(0.5).empty());
  const ScopedThreads alone(1);
  CHECK(solved(entry(0, 0)) == found);
}

TEST_CASE("differences have sines for their eigenvalues", "[lib]") {
  for (const std::size_t n : {1, 2, 9, 140}) {
    CAPTURE(n);
    Matrix tall(n + 1, n), wide(n, n + 1), second(n, n);
    for (std::size_t j = 0; j < n; ++j) {
      tall(j, j) = wide(j, j) = 1;
      tall(j + 1, j) = wide(j, j + 1) = -1;
    }
    add_gram(wide, second);
    const std::vector<double> eigenvalues = symmetric_eigenvalues(second);
    for (const Matrix& factor : {factor_by_qr(tall), factor_by_qr(wide)}) {
      Matrix again(n, n);
      add_gram(factor, again);
      CHECK(symmetric_eigenvalues(again)[0] == near(eigenvalues[0], 1e-14));
    }
    for (const std::size_t k : {std::size_t{0}, n / 2, n - 1}) {
      const double steps = static_cast<double>(n + 1),
                   turn = std::numbers::pi * static_cast<double>(k + 1) / steps,
                   sigma = 2 * std::sin(turn / 2);
      CHECK(eigenvalues[k] == near(sigma * sigma, 1e-14));
      if (k > 0 && k < n - 1) continue;
      const RitzValue pair =
          extreme_eigenvalue(std::vector(n, 2.0), std::vector(n - 1, -1.0), k > 0);
      CHECK(pair.value == near(sigma * sigma, 1e-14));
      CHECK(pair.error == near(std::sqrt(2 / steps) * std::sin(turn), 1e-12));
    }
  }
}

TEST_CASE("pivoting finds a regular block of a singular matrix, and its factor", "[lib]") {
  // Row i is row i / 2 of the matrix of minima, so a regular block has one row of each pair.
  constexpr std::size_t rank = 130;
  const auto entry = [](std::size_t i, std::size_t j) {
    const std::size_t pair = std::min(i, j) / 2;
    return static_cast<double>(pair + 1);
  };
  Matrix a(2 * rank, 2 * rank);
  for (std::size_t j = 0; j < a.rows(); ++j) {
    for (std::size_t i = j; i < a.rows(); ++i) a(i, j) = entry(i, j);
  }
  double done = -1;
  const auto chosen = pivoted_cholesky(a, rank, [&](double share) { done = share; });
  REQUIRE(chosen.size() == rank);
  CHECK(done > 0.5);
  std::set<std::size_t> pairs;
  double worst = 0;
  for (std::size_t i = 0; i < rank; ++i) {
    pairs.insert(chosen[i] / 2);
    for (std::size_t j = 0; j <= i; ++j) {
      double sum = 0;
      for (std::size_t k = 0; k <= j; ++k) sum += a(i, k) * a(j, k);
      worst = std::max(worst, std::abs(sum - entry(chosen[i], chosen[j])));
    }
  }
  CHECK(pairs.size() == rank);
  CHECK(worst < 1e-11);
  CHECK((a(rank, rank) == 1 && a(rank, 0) == 0));
  Matrix zero(3, 3);
  CHECK(pivoted_cholesky(zero, 1, [](double /*share*/) {}).empty());
}
