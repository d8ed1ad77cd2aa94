#include "catch.hpp"
#include "plain.hpp"
#include "tdesign/harmonics/fast/ring_transform.hpp"
#include "tdesign/harmonics/simd.hpp"
#include "tdesign/lib/machine/threads.hpp"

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

std::vector<double> amplitudes_of(const RingTransform& rings, int m) {
  std::vector<double> parts;
  for (int j = 0; j <= rings.circle() / 2; ++j)
    parts.insert(parts.end(), {rings.ring(j)[m].real(), rings.ring(j)[m].imag()});
  return parts;
}

/// The worst relative error of either direction, over these orders and all SIMD targets.
double worst_ring_error(int degree, int order_step, const std::vector<int>& orders) {
  Random random(degree);
  RingTransform rings(degree, {.fold = order_step});
  Coefficients expansion(degree), sums(degree);
  std::vector<double> amplitudes(rings.circle() + 2);
  for (double& part : amplitudes) part = random.normal();
  std::vector<PlainOrder> expected;
  for (const int m : orders) {
    std::generate_n(&expansion.cosine(m, m), 2 * (degree + 1 - m), [&] { return random.normal(); });
    expected.emplace_back(degree, m, rings.circle(), &expansion.cosine(m, m), amplitudes);
  }
  double worst = 0;
  const auto note = [&](double error) {
    worst = std::isnan(error) ? HUGE_VAL : std::max(worst, error);
  };
  for (const SimdTarget& target : simd_targets()) {
    const ScopedSimdTarget scope(target);
    rings.synthesise(expansion);
    for (std::size_t k = 0; k < orders.size(); ++k) {
      note(plain::relative_error(amplitudes_of(rings, orders[k]), expected[k].at_rings));
      for (int j = 0; j <= rings.circle() / 2; ++j)
        rings.ring(j)[orders[k]] = {amplitudes[2 * j], amplitudes[2 * j + 1]};
    }
    rings.adjoint(sums);
    for (std::size_t k = 0; k < orders.size(); ++k) {
      const std::span found(&sums.cosine(orders[k], orders[k]), expected[k].sums.size());
      note(plain::relative_error(found, expected[k].sums));
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("the ring transform has every order to machine precision", "[harmonics]") {
  for (const int degree : {1, 2, 3, 6, 31, 32, 70}) {
    std::vector<int> orders(degree + 1);
    std::iota(orders.begin(), orders.end(), 0);
    CAPTURE(degree);
    CHECK(worst_ring_error(degree, 1, orders) < 1e-15 * (degree + 10));
  }
}

TEST_CASE("the ring transform keeps that precision up to t = 10,000", "[harmonics][slow]") {
  CHECK(worst_ring_error(1000, 1, {0, 1, 2, 4, 7, 63, 367, 700, 999, 1000}) < 1e-15 * 1010);
  // Every 40th order spares time; 40 is the first whose factors are found in double precision.
  CHECK(worst_ring_error(10'000, 40, {0, 40, 3680, 9000}) < 1e-15 * 10'010);
}

TEST_CASE("the ring transform gives the same bits on any threads", "[harmonics]") {
  Random random(1);
  Coefficients expansion(90);
  for (double& value : expansion.values()) value = random.normal();
  std::vector<Coefficients> results(2, expansion);
  for (const int threads : {1, 3}) {
    const ScopedThreads scope(threads);
    RingTransform rings(90);
    rings.synthesise(expansion);
    rings.adjoint(results[threads / 2]);
  }
  CHECK(std::ranges::equal(results[0].values(), results[1].values()));
}
