#include "tdesign/harmonics/pairwise_evaluator.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "tdesign/harmonics/kernels/pair_sums.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The sum of k over unordered pairs, and at each point the sum of k' times the other points.
struct PairSums {
  Extended value = 0;
  std::vector<double>
      forces;  ///< Three for each point, and then, with weights, each point's potential.
};

/// Blocks of rows are dealt out, back and forth, to parts with a force array each. There are more
/// parts than threads, so a slow thread holds nobody up, yet the order of additions is fixed.
template <class Kernel>
PairSums sum_all_pairs(const Kernel& kernel, std::span<const Vec3> points,
                       std::span<const double> weights, const Team& team) {
  constexpr std::size_t rows = 16, force_memory = 64 << 20;
  const std::size_t n = points.size(), blocks = (n + rows - 1) / rows;
  const std::size_t threads = thread_count(), members = team.size();
  const std::size_t affordable =
      std::min(blocks / (4 * members), force_memory / (n * sizeof(Vec3)));
  const std::size_t parts =
      n < 64 ? 1 : threads * std::clamp<std::size_t>(affordable / threads, 1, threads > 1 ? 16 : 1);

  const auto dealt_to = [](std::size_t item, std::size_t hands) {
    const std::size_t turn = item % (2 * hands);
    return turn < hands ? turn : 2 * hands - 1 - turn;
  };
  std::vector<std::size_t> own;
  for (std::size_t b = 0; b < blocks; ++b) {
    if (dealt_to(b, members) == static_cast<std::size_t>(team.rank())) own.push_back(b);
  }
  const Columns columns(points);
  std::vector<Columns> forces(parts, Columns(n));
  std::vector<double> padded(weights.begin(), weights.end());
  if (!weights.empty()) padded.resize(n + Columns::padding);
  std::vector<std::vector<double>> potentials(parts, std::vector<double>(padded.size()));
  std::vector<Extended> values(parts);
  parallel_for(parts, 1, true, [&](std::size_t part) {
    const PairTerms terms{columns, forces[part], weights.empty() ? nullptr : padded.data(),
                          potentials[part].data()};
    for (std::size_t k = 0; k < own.size(); ++k) {
      if (dealt_to(k, parts) != part) continue;
      const std::size_t begin = own[k] * rows;
      values[part] += sum_pairs(kernel, terms, begin, std::min(n, begin + rows));
    }
  });

  PairSums sums{0, std::vector<double>(3 * n + weights.size() + 1)};
  for (std::size_t part = 0; part < parts; ++part) {
    sums.value += values[part];
    for (std::size_t i = 0; i < n; ++i) {
      sums.forces[3 * i] += forces[part].x[i];
      sums.forces[3 * i + 1] += forces[part].y[i];
      sums.forces[3 * i + 2] += forces[part].z[i];
    }
    for (std::size_t i = 0; i < weights.size(); ++i) sums.forces[3 * n + i] += potentials[part][i];
  }
  if (members > 1) {  // The value rides along in the one reduction.
    sums.forces.back() = narrowed(sums.value);
    team.sum(sums.forces);
    sums.value = sums.forces.back();
  }
  return sums;
}

template <class Kernel>
class PairwiseEvaluator final : public Evaluator {
 public:
  PairwiseEvaluator(const Criterion& criterion, Kernel kernel, double diagonal, const Team& team)
      : largest_divisor_(criterion.degree * (criterion.degree + 1.0) + criterion.shift),
        uniform_(criterion.weighting == Weighting::uniform),
        multiplicities_(criterion.multiplicities),
        kernel_(std::move(kernel)),
        diagonal_(diagonal),
        team_(team) {}

  Evaluation evaluate(std::span<const Vec3> points, std::span<Vec3> gradient,
                      double accuracy) override {
    return evaluate_weighted(points, {}, gradient, {}, accuracy);
  }

  Evaluation evaluate_weighted(std::span<const Vec3> points, std::span<const double> weights,
                               std::span<Vec3> gradient, std::span<double> slopes,
                               double /*accuracy*/) override {
    std::vector<double> factors = multiplicities_;
    const double n = factors.empty() ? static_cast<double>(points.size())
                                     : std::accumulate(factors.begin(), factors.end(), 0.0);
    if (!factors.empty()) {
      for (std::size_t i = 0; i < weights.size(); ++i) factors[i] *= weights[i];
      weights = factors;
    }
    const PairSums sums = sum_all_pairs(kernel_, points, weights, team_);
    const double factor = uniform_ ? 1 / (n * n) : 1 / (2 * n);
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      const Vec3 force{sums.forces[3 * i], sums.forces[3 * i + 1], sums.forces[3 * i + 2]};
      gradient[i] = 2 * factor * tangential(force, points[i]);
    }
    Extended squares = weights.empty() ? n : 0;
    for (const double weight : weights) squares += Extended(weight) * weight;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      slopes[i] =
          2 * factor * (sums.forces[3 * points.size() + i] + weights[i] * narrowed(diagonal_));
    }
    const double value = factor * narrowed(2 * sums.value + squares * diagonal_);
    // This is an upper bound on A.
    const double a = uniform_ ? value : 2 * value * largest_divisor_ / n;
    return {value, std::sqrt(std::abs(a))};
  }

 private:
  double largest_divisor_;
  bool uniform_;
  std::vector<double> multiplicities_;
  Kernel kernel_;
  Extended diagonal_;
  const Team& team_;
};

}  // namespace

ZonalSeries weighted_kernel(int degree, bool even_degrees_only, double shift) {
  return ZonalSeries::from_legendre(degree, [=](int l) {
    return (l == 0 && shift == 0) || (even_degrees_only && l % 2 == 1)
               ? 0
               : (2 * l + 1.0) / (l * (l + 1.0) + shift);
  });
}

std::unique_ptr<Evaluator> make_pairwise_evaluator(const Criterion& criterion, const Team& team) {
  if (criterion.degree < 1 || criterion.symmetry.order() > 1) {
    throw std::invalid_argument("the pairwise evaluator needs a degree from 1, and all the points");
  }
  const int t = criterion.degree;
  if (criterion.weighting == Weighting::uniform) {
    return std::make_unique<PairwiseEvaluator<LegendreKernel>>(criterion, LegendreKernel(t),
                                                               t * (t + 2.0), team);
  }
  const ZonalSeries kernel = ZonalSeries::from_legendre(
      t, [&](int l) { return l == 0 ? 0 : (2 * l + 1.0) / (l * (l + 1.0) + criterion.shift); });
  return std::make_unique<PairwiseEvaluator<SeriesKernel>>(
      criterion, SeriesKernel{kernel, kernel.derivative()}, kernel.at_one(), team);
}

}  // namespace tdesign
