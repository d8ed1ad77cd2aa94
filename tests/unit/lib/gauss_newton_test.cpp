#include "tdesign/lib/minimise/gauss_newton.hpp"

#include <cmath>

#include "catch.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

using namespace tdesign;

namespace {

/// f_k = s_k (x_k - 1) + c x_{k+1}^2, with one unknown to spare and s falling to `softest`.
class Chain final : public LeastSquaresProblem {
 public:
  static constexpr std::size_t length = 300;
  static constexpr double bend = 1e-3;

  explicit Chain(double softest) : softest_(softest) {}

  double equation(std::span<const double> x, std::size_t k) const {
    return slope(k) * (x[k] - 1) + bend * x[k + 1] * x[k + 1];
  }

  std::size_t equations() override { return length; }
  Misfit residuals(std::span<const double> x, double /*expected*/, std::span<float> f) override {
    double square = 0;
    for (std::size_t k = 0; k < length; ++k) {
      f[k] = static_cast<float>(equation(x, k));
      square += equation(x, k) * equation(x, k);
    }
    return {square / 2, std::sqrt(square)};
  }
  void linearise(std::span<const double> x) override { x_ = x; }
  void multiply(std::span<const double> v, std::span<float> out) override {
    for (std::size_t k = 0; k < length; ++k)
      out[k] = static_cast<float>(slope(k) * v[k] + 2 * bend * x_[k + 1] * v[k + 1]);
  }
  void multiply_transposed(std::span<const float> u, std::span<double> v) override {
    v[0] = 0;
    for (std::size_t k = 0; k < length; ++k) {
      v[k] += slope(k) * u[k];
      v[k + 1] = 2 * bend * x_[k + 1] * u[k];
    }
  }
  void multiply_both(std::span<const float> u, std::span<float> out) override {
    std::vector<double> v(length + 1);
    multiply_transposed(u, v);
    multiply(v, out);
  }
  void step(std::span<const double> x, double share, std::span<double> v) const override {
    add_scaled(x, share, v, v);
  }
  double curvature() const override { return bend; }
  double dot(std::span<const double> v, std::span<const double> w) const override {
    return tdesign::dot(v, w);
  }
  void sum(std::span<double> /*values*/) const override {}

 private:
  double slope(std::size_t k) const { return std::pow(softest_, static_cast<double>(k) / length); }

  double softest_;
  std::span<const double> x_;
};

}  // namespace

TEST_CASE("Gauss-Newton reaches double precision by steps in single, each one downhill", "[lib]") {
  // The second makes the linear solves long enough for the recent steps to take part.
  Chain chain(GENERATE(0.5, 0.005));
  std::vector<double> x(Chain::length + 1);
  double last = HUGE_VAL;
  gauss_newton(chain, x, 1e-14, [&](const Iteration& state, double residual) {
    if (!state.accepted) return true;
    CHECK(residual < last);
    last = residual;
    return residual > 1e-13;
  });
  for (std::size_t k = 0; k < Chain::length; ++k) REQUIRE(std::abs(chain.equation(x, k)) < 1e-13);
}
