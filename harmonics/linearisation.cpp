#include "tdesign/harmonics/linearisation.hpp"

#include <array>
#include <numbers>

namespace tdesign {
namespace {

/// Over the degree. Nearer than this to a pole, a point's eastward moves are held back, since their
/// slopes are not accurate. That scales a column of J, and the linear model stays true.
constexpr double held_angle = 0.3;

}  // namespace

Linearisation::Linearisation(int degree, AxialSymmetry symmetry, std::size_t total,
                             const Team& team)
    : degree_(degree),
      symmetry_(symmetry),
      total_(static_cast<double>(total)),
      team_(team),
      exact_(degree, symmetry, team, times_),
      linear_(degree, symmetry, team, times_),
      offsets_{0},
      factors_(2) {
  const OrderShare share(degree, Grid::periods_of(symmetry.fold), team);
  for (int m = 0; m <= degree; ++m) {
    const bool own = m % symmetry.fold == 0 && share.owns(m);
    offsets_.push_back(offsets_.back() + (own ? 2 * (degree + 1 - m) : 0));
  }
  for (int l = 1; l <= degree; ++l) {
    const double factor = std::sqrt(4 * std::numbers::pi / (total_ * l * (l + 1)));
    factors_.insert(factors_.end(), 2, static_cast<float>(factor));
  }
}

Evaluation Linearisation::evaluate(std::span<const Vec3> points,
                                   std::span<const double> multiplicities, double accuracy,
                                   std::span<float> f) {
  std::vector<std::array<double, 2>> by_order(degree_ + 1);
  exact_.set_points(points, accuracy);
  exact_.adjoint(multiplicities.empty() ? nullptr : multiplicities.data(),
                 [&](int m, std::span<const double> sums) {
                   double plain = 0, weighted = 0;
                   for (std::size_t k = 0; k < sums.size(); ++k) {
                     const double entry = factors_[2 * m + k] * sums[k];
                     f[offsets_[m] + k] = static_cast<float>(entry);
                     plain += m + k / 2 > 0 ? sums[k] * sums[k] : 0;
                     weighted += entry * entry;
                   }
                   by_order[m] = {plain, weighted};
                 });
  std::array<double, 2> squares{};
  for (const auto& [plain, weighted] : by_order) {
    squares[0] += plain;
    squares[1] += weighted;
  }
  team_.sum(squares);
  return {squares[1] / 2, std::sqrt(4 * std::numbers::pi * squares[0]) / total_};
}

void Linearisation::linearise(std::span<const Vec3> points) {
  const int periods = Grid::periods_of(symmetry_.fold);
  const int length = quick_fft_length(std::max(32, (2 * degree_ + 1) * 5 / 4), 32 * periods);
  linear_.set_points(points_ = points, Grid{length, 6, periods});
}

Pipeline<float>::Source Linearisation::weighed(std::span<const float> y) const {
  return [this, y](int m, std::span<float> pairs) {
    const float *factors = &factors_[2 * m], *from = &y[offsets_[m]];
    for (std::size_t k = 0; k < pairs.size(); ++k) pairs[k] = factors[k] * from[k];
  };
}

void Linearisation::apply(std::span<const float> y, std::span<float> out) {
  const auto copies = static_cast<float>(symmetry_.order());
  linear_.gradient_and_back(weighed(y), held_angle / degree_,
                            [&](int m, std::span<const float> sums) {
                              const float* factors = &factors_[2 * m];
                              float* to = &out[offsets_[m]];
                              for (std::size_t k = 0; k < sums.size(); ++k)
                                to[k] = copies * factors[k] * sums[k];
                            });
}

void Linearisation::moves(std::span<const float> y, std::span<Vec3> steps) {
  linear_.gradient(weighed(y), points_, held_angle / degree_, steps);
}

}  // namespace tdesign
