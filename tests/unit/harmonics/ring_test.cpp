#include "catch.hpp"
#include "plain.hpp"
#include "simd.hpp"
#include "tdesign/harmonics/fast/ring_transform.hpp"

using namespace tdesign;

namespace {

/// Both products of one order's matrix P_lm(cos theta_j), by the textbook recurrence in extended
/// precision. As arrays of real and imaginary parts.
struct PlainOrder {
  PlainOrder(int degree, int m, int circle, const double* terms,
             const std::vector<double>& amplitudes) {
    using Real = long double;
    Real diagonal = 1 / std::sqrt(4 * std::numbers::pi_v<Real>);
    for (int k = 1; k <= m; ++k) diagonal *= std::sqrt((2 * k + 1.0L) / (2 * k));
    std::vector<Real> a(degree + 2, 1), totals(2 * static_cast<std::size_t>(degree + 1 - m));
    for (int l = m + 1; l <= degree + 1; ++l)
      a[l] = std::sqrt((4.0L * l * l - 1) / (l * l - m * m));
    for (int j = 0; j <= circle / 2; ++j) {
      const Real theta = 2 * std::numbers::pi_v<Real> * j / circle, x = std::cos(theta);
      Real before = 0, now = diagonal * std::pow(std::abs(std::sin(theta)), m), re = 0, im = 0;
      if (now < 1e-4000L) now = 0;
      const Real here_re = amplitudes[2 * j], here_im = amplitudes[2 * j + 1];
      const Real* step = &a[m];
      Real* total = totals.data();
      for (const double* term = terms; total != totals.data() + totals.size();
           term += 2, total += 2, ++step) {
        re += now * term[0];
        im += now * term[1];
        total[0] += now * here_re;
        total[1] += now * here_im;
        const Real next = step[1] * (x * now - before / step[0]);
        before = now;
        now = next;
      }
      at_rings.insert(at_rings.end(), {static_cast<double>(re), static_cast<double>(im)});
    }
    sums.assign(totals.begin(), totals.end());
  }

  std::vector<double> at_rings, sums;
};

/// Both products of one order's matrix, by the ring transform.
template <class Real>
struct OrderProducts {
  OrderProducts(RingTransform<Real>& transform, int m, const std::vector<double>& terms,
                const std::vector<double>& amplitudes) {
    std::vector<Real> pairs(terms.begin(), terms.end()), parts(amplitudes.size());
    auto* rings = reinterpret_cast<std::complex<Real>*>(parts.data());
    transform.synthesise(m, pairs.data(), rings);
    at_rings.assign(parts.begin(), parts.end());
    std::ranges::copy(amplitudes, parts.begin());
    transform.adjoint(m, rings, pairs.data());
    sums.assign(pairs.begin(), pairs.end());
  }

  template <class Other>
  double error_against(const Other& expected) const {
    const double error = std::max(plain::relative_error(at_rings, expected.at_rings),
                                  plain::relative_error(sums, expected.sums));
    return std::isnan(error) ? HUGE_VAL : error;
  }

  std::vector<double> at_rings, sums;
};

std::vector<double> normal_values(int count, Random& random) {
  std::vector<double> values(count);
  for (double& value : values) value = random.normal();
  return values;
}

/// As ring_transform.hpp states it.
double single_bound(int degree, int m) {
  return 5e-7 * (degree + 10) * (100 * m < degree ? std::max(1.0, std::sqrt(degree) / 10) : 1);
}

/// Of single precision against double, in the root mean square over random data. At the first
/// orders a few rings by the poles make the error, so it takes several draws to find its mean.
double single_error(RingTransform<float>& in_single, RingTransform<double>& in_double, int degree,
                    int m, Random& random) {
  const int draws = m < 3 ? 16 : 1;
  double sum = 0;
  for (int draw = 0; draw < draws; ++draw) {
    const auto amplitudes = normal_values(in_double.circle() + 2, random);
    const auto terms = normal_values(2 * (degree + 1 - m), random);
    const double error = OrderProducts(in_single, m, terms, amplitudes)
                             .error_against(OrderProducts(in_double, m, terms, amplitudes));
    sum += error * error;
  }
  return std::sqrt(sum / draws);
}

/// Checks both directions and precisions at these orders, on all SIMD targets.
void check_ring_orders(int degree, const std::vector<int>& orders) {
  Random random(test_seed(degree));
  RingTransform<double> in_double(degree);
  const auto amplitudes = normal_values(in_double.circle() + 2, random);
  for (const int m : orders) {
    const auto terms = normal_values(2 * (degree + 1 - m), random);
    const PlainOrder expected(degree, m, in_double.circle(), terms.data(), amplitudes);
    for (const SimdTarget& target : simd_targets()) {
      const ScopedSimdTarget scope(target);
      RingTransform<float> in_single(degree);
      CAPTURE(degree, m);
      CHECK(OrderProducts(in_double, m, terms, amplitudes).error_against(expected) <
            1e-15 * (degree + 10));
      CHECK(single_error(in_single, in_double, degree, m, random) < single_bound(degree, m));
    }
  }
}

}  // namespace

TEST_CASE("the ring transform has every order to machine precision", "[harmonics]") {
  for (const int degree : {1, 2, 3, 6, 31, 32, 70}) {
    std::vector<int> orders(degree + 1);
    std::iota(orders.begin(), orders.end(), 0);
    check_ring_orders(degree, orders);
  }
}

TEST_CASE("the ring transform keeps that precision up to t = 10,000", "[harmonics][slow]") {
  check_ring_orders(1000, {0, 1, 2, 4, 7, 63, 367, 700, 999, 1000});
  // 40 is the first order whose factors are found without extended precision.
  check_ring_orders(10'000, {0, 40, 3680, 9000});
}

TEST_CASE("no order underflows in single precision", "[harmonics][slow]") {
  for (const int degree : {64, 100, 160, 200, 255, 316, 400, 511, 1000, 3000}) {
    Random random(test_seed(degree));
    RingTransform<double> in_double(degree);
    RingTransform<float> in_single(degree);
    double worst = 0;
    for (int m = 0; m <= degree; ++m) {
      worst = std::max(
          worst, single_error(in_single, in_double, degree, m, random) / single_bound(degree, m));
    }
    CAPTURE(degree);
    CHECK(worst < 1);
  }
}

TEST_CASE("an order's bits do not depend on the orders before it", "[harmonics]") {
  Random random(test_seed(1));
  RingTransform<double> rising(90);
  const auto amplitudes = normal_values(rising.circle() + 2, random);
  for (int m = 0; m <= 20; ++m) {
    const auto terms = normal_values(2 * (91 - m), random);
    RingTransform<double> fresh(90);
    CHECK(OrderProducts(rising, m, terms, amplitudes).sums ==
          OrderProducts(fresh, m, terms, amplitudes).sums);
  }
}

TEST_CASE("single precision keeps three digits at the equator of the largest degree",
          "[harmonics]") {
  constexpr int degree = 10'000;
  RingTransform<float> rough(degree);
  RingTransform<double> exact(degree);
  rough.expect_workers();
  exact.expect_workers();
  const int half = rough.circle() / 2;
  Random random(test_seed());
  double there = 0, there_size = 0, back = 0, back_size = 0;
  for (const int m : {0, 1, 700, 2500, 5001, 9000}) {
    std::vector<float> pairs(2 * (degree + 20));
    for (float& entry : pairs) entry = static_cast<float>(random.normal());
    std::vector<double> exact_pairs(pairs.begin(), pairs.end());
    std::vector<std::complex<float>> rings(half + 1);
    std::vector<std::complex<double>> exact_rings(half + 1);
    rough.synthesise(m, pairs.data(), rings.data(), 0);
    exact.synthesise(m, exact_pairs.data(), exact_rings.data(), 0);
    for (int j = 0; j <= half; ++j) {
      if (std::abs(j - half / 2) > 4) rings[j] = exact_rings[j] = 0;
      there += std::norm(std::complex<double>(rings[j]) - exact_rings[j]);
      there_size += std::norm(exact_rings[j]);
    }
    rough.adjoint(m, rings.data(), pairs.data(), 0);
    exact.adjoint(m, exact_rings.data(), exact_pairs.data(), 0);
    for (int k = 0; k < 2 * (degree + 1 - m); ++k) {
      back += std::pow(pairs[k] - exact_pairs[k], 2);
      back_size += std::pow(exact_pairs[k], 2);
    }
  }
  CHECK(std::sqrt(there / there_size) < 1e-3);
  CHECK(std::sqrt(back / back_size) < 1e-3);
}
