#include "tdesign/harmonics/pairwise_evaluator.hpp"

#include <algorithm>
#include <stdexcept>

#include "tdesign/harmonics/kernels/pair_sums.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The sum of k over unordered pairs, and at each point the sum of k' times the other points.
struct PairSums {
  Extended value = 0;
  std::vector<double> forces;  ///< Three for each point.
};

/// Blocks of rows are dealt out, back and forth, to parts with a force array each. There are more
/// parts than threads, so a slow thread holds nobody up, yet the order of additions is fixed.
template <class Kernel>
PairSums sum_all_pairs(const Kernel& kernel, std::span<const Vec3> points, const Team& team) {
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
  std::vector<Extended> values(parts);
  parallel_for(parts, 1, true, [&](std::size_t part) {
    for (std::size_t k = 0; k < own.size(); ++k) {
      if (dealt_to(k, parts) != part) continue;
      const std::size_t begin = own[k] * rows;
      values[part] += sum_pairs(kernel, columns, begin, std::min(n, begin + rows), forces[part]);
    }
  });

  PairSums sums{0, std::vector<double>(3 * n + 1)};
  for (std::size_t part = 0; part < parts; ++part) {
    sums.value += values[part];
    for (std::size_t i = 0; i < n; ++i) {
      sums.forces[3 * i] += forces[part].x[i];
      sums.forces[3 * i + 1] += forces[part].y[i];
      sums.forces[3 * i + 2] += forces[part].z[i];
    }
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
      : degree_(criterion.degree),
        uniform_(criterion.weighting == Weighting::uniform),
        kernel_(std::move(kernel)),
        diagonal_(diagonal),
        team_(team) {}

  Evaluation evaluate(std::span<const Vec3> points, std::span<Vec3> gradient,
                      double /*accuracy*/) override {
    const PairSums sums = sum_all_pairs(kernel_, points, team_);
    const auto n = static_cast<double>(points.size());
    const double factor = uniform_ ? 1 / (n * n) : 1 / (2 * n);
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      const Vec3 force{sums.forces[3 * i], sums.forces[3 * i + 1], sums.forces[3 * i + 2]};
      gradient[i] = 2 * factor * tangential(force, points[i]);
    }
    const double value = factor * narrowed(2 * sums.value + n * diagonal_);
    const double a = uniform_ ? value : 2 * value * degree_ * (degree_ + 1) / n;  // A at most
    return {value, std::sqrt(std::abs(a))};
  }

 private:
  int degree_;
  bool uniform_;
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
  if (criterion.degree < 1 || criterion.symmetry.order() > 1 || !criterion.multiplicities.empty() ||
      criterion.shift != 0) {
    throw std::invalid_argument(
        "the pairwise evaluator needs a degree from 1, all the points and no shift");
  }
  const int t = criterion.degree;
  if (criterion.weighting == Weighting::uniform) {
    return std::make_unique<PairwiseEvaluator<LegendreKernel>>(criterion, LegendreKernel(t),
                                                               t * (t + 2.0), team);
  }
  const ZonalSeries kernel = weighted_kernel(t);
  return std::make_unique<PairwiseEvaluator<SeriesKernel>>(
      criterion, SeriesKernel{kernel, kernel.derivative()}, kernel.at_one(), team);
}

}  // namespace tdesign
