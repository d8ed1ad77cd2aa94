// The smoothed fit of a low order, by an eigendecomposition.
#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/expansion/smooth_fit.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

class ModeFit : public SmoothFit {
 public:
  ModeFit(const Samples& samples, int order)
      : samples_(samples),
        map_(samples.points(), order, samples.proceed()),
        modes_(samples, order) {}

  /// With the part b of the values in each mode, it minimises (N - 1) log Q + log det(G + X D) - n
  /// log X over the n modes beside the constant. Q is the least value of the penalised sum of
  /// squares.
  double likeliest(std::span<const std::vector<double>> parts) override {
    std::vector<double> squares(modes_.seen.size());
    double total = 0;
    for (std::vector<double> values : parts) {
      // A large mean would take the digits of Q.
      double mean = 0;
      for (std::size_t i = 0; i < values.size(); ++i) mean += samples_.weight(i) * values[i];
      for (double& value : values) value -= mean / (4 * std::numbers::pi);
      Matrix sums(squares.size(), 1);
      samples_.project(map_, values, sums.entries());
      sums = product(modes_.sums, sums, Transposed::first);
      for (std::size_t k = 0; k < squares.size(); ++k) squares[k] += sums(k, 0) * sums(k, 0);
      total += samples_.square_of(values);
    }
    double best = most_smoothing, least_cost = HUGE_VAL;
    for (int step = 0; step <= 160 && total > 0; ++step) {
      const double x = most_smoothing * std::pow(least_smoothing / most_smoothing, step / 160.0);
      double rest = total, cost = 0;
      for (std::size_t k = 1; k < squares.size(); ++k) {
        rest -= squares[k] / (modes_.seen[k] + x);
        cost += std::log1p(modes_.seen[k] / x);
      }
      cost += static_cast<double>(samples_.count() - 1) * std::log(std::max(rest, 1e-14 * total));
      if (cost < least_cost) best = x;
      least_cost = std::min(least_cost, cost);
    }
    return best;
  }

  /// The modes come from G, which squares the condition number. So the solution is refined.
  void solve(std::span<const double> values, double smoothing,
             std::span<double> coefficients) override {
    std::vector<double> misfit(values.size());
    Matrix slope(coefficients.size(), 1);
    std::ranges::fill(coefficients, 0);
    for (int round = 0; round < 4; ++round) {
      map_.apply(coefficients, misfit);
      add_scaled(values, -1, misfit, misfit);
      samples_.project(map_, misfit, slope.entries());
      for (std::size_t k = 0; k < slope.rows(); ++k)
        slope(k, 0) -= smoothing * roughness_of(k) * coefficients[k];
      Matrix step = product(modes_.sums, slope, Transposed::first);
      for (std::size_t k = 0; k < step.rows(); ++k) step(k, 0) /= modes_.stiffness(k, smoothing);
      add_scaled(coefficients, 1, product(modes_.sums, step).entries(), coefficients);
    }
  }

 private:
  const Samples& samples_;
  HarmonicMap map_;
  Modes modes_;
};

}  // namespace

// The constant is free of the penalty, so each other harmonic first loses its mean over the points.
// G(0, 0) is 1. Divided by the root of its roughness, each then has the penalty 1.
Modes::Modes(const Samples& samples, int order) : seen{1} {
  const std::size_t size = harmonic_count(order);
  require_memory(40.0 * static_cast<double>(size * size), "a smoothed fit");
  const Matrix gram = samples.gram(order);
  Matrix scaled(size - 1, size - 1);
  for (std::size_t j = 1; j < size; ++j) {
    for (std::size_t i = j; i < size; ++i)
      scaled(i - 1, j - 1) =
          (gram(i, j) - gram(i, 0) * gram(j, 0)) / std::sqrt(roughness_of(i) * roughness_of(j));
  }
  for (const double value : size > 1 ? symmetric_eigenvalues(scaled, true) : std::vector<double>())
    seen.push_back(std::max(value, 0.0));
  sums = Matrix(size, size);
  sums(0, 0) = 1;
  for (std::size_t j = 1; j < size; ++j) {
    for (std::size_t i = 1; i < size; ++i) {
      sums(i, j) = scaled(i - 1, j - 1) / std::sqrt(roughness_of(i));
      sums(0, j) -= gram(i, 0) * sums(i, j);
    }
  }
}

double Modes::stiffness(std::size_t k, double smoothing) const {
  const double entry = seen[k] + (k > 0 ? smoothing : 0);
  return entry > 1e-14 * std::max(seen.back(), 1.0) ? entry : HUGE_VAL;
}

std::unique_ptr<SmoothFit> fit_by_modes(const Samples& samples, int order) {
  return std::make_unique<ModeFit>(samples, order);
}

}  // namespace tdesign
