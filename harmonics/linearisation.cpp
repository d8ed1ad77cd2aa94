#include "tdesign/harmonics/linearisation.hpp"

#include <array>
#include <numbers>

#include "tdesign/harmonics/weyl_evaluator.hpp"

namespace tdesign {
namespace {

/// Over the degree. Nearer than this to a pole, a point's eastward moves are held back, since their
/// slopes are not accurate. That scales a column of J, and the linear model stays true.
constexpr double held_angle = 0.3;

}  // namespace

Linearisation::Linearisation(int degree, AxialSymmetry symmetry, std::size_t total,
                             const Team& team, double shift, EvaluatorKind kind)
    : degree_(degree),
      symmetry_(symmetry),
      total_(static_cast<double>(total)),
      team_(team),
      direct_(kind == EvaluatorKind::direct ? make_transform(kind, degree, symmetry.fold)
                                            : nullptr),
      exact_(degree, symmetry, team, times_),
      linear_(degree, symmetry, team, times_),
      offsets_{0} {
  const OrderShare share(degree, Grid::periods_of(symmetry.fold), team);
  for (int m = 0; m <= degree; ++m) {
    const bool own = m % symmetry.fold == 0 && share.owns(m);
    offsets_.push_back(offsets_.back() + (own ? 2 * (degree + 1 - m) : 0));
  }
  for (int l = 0; l <= degree; ++l) {
    const double divisor = total_ * (l * (l + 1.0) + shift);
    scales_.insert(scales_.end(), 2,
                   divisor > 0 ? static_cast<float>(std::sqrt(4 * std::numbers::pi / divisor)) : 0);
  }
}

void Linearisation::sum_directly(std::span<const Vec3> points, std::span<const double> factors,
                                 const Pipeline<double>::Sink& sink) {
  Coefficients sums(degree_);
  direct_->set_points(points, full_accuracy);
  direct_->adjoint(factors, sums);
  team_.sum(sums.values());
  for (int m = 0; m <= degree_; ++m) {
    for (int l = m; l <= degree_; ++l) {
      if (!is_invariant(symmetry_, l, m, false)) sums.cosine(l, m) = 0;
      if (!is_invariant(symmetry_, l, m, true)) sums.sine(l, m) = 0;
    }
    sink(m, {&sums.cosine(m, m), offsets_[m + 1] - offsets_[m]});
  }
}

Evaluation Linearisation::evaluate(std::span<const Vec3> points, std::span<const double> factors,
                                   double accuracy, std::span<float> f) {
  std::vector<std::array<double, 2>> by_order(degree_ + 1);
  const double mean_sum = total_ / std::sqrt(4 * std::numbers::pi);
  const auto sink = [&](int m, std::span<const double> sums) {
    double plain = 0, weighted = 0;
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const double entry = scales_[2 * m + k] * (m + k == 0 ? sums[k] - mean_sum : sums[k]);
      f[offsets_[m] + k] = static_cast<float>(entry);
      plain += m + k / 2 > 0 ? sums[k] * sums[k] : 0;
      weighted += entry * entry;
    }
    by_order[m] = {plain, weighted};
  };
  if (direct_) {
    sum_directly(points, factors, sink);
  } else {
    exact_.set_points(points, accuracy);
    exact_.adjoint(factors.empty() ? nullptr : factors.data(), sink);
  }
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
  linear_.set_points(points_ = points, Grid{length, jacobian_width, periods});
}

Pipeline<float>::Source Linearisation::read_from(std::span<const float> u) const {
  return [this, u](int m, std::span<float> pairs) {
    const float *scales = &scales_[2 * m], *from = &u[offsets_[m]];
    for (std::size_t k = 0; k < pairs.size(); ++k) pairs[k] = scales[k] * from[k];
  };
}

Pipeline<float>::Sink Linearisation::write_to(std::span<float> out, float factor) const {
  return [this, out, factor](int m, std::span<const float> sums) {
    const float* scales = &scales_[2 * m];
    float* to = &out[offsets_[m]];
    for (std::size_t k = 0; k < sums.size(); ++k) to[k] = factor * scales[k] * sums[k];
  };
}

void Linearisation::multiply(std::span<const Vec3> moves, std::span<const double> changes,
                             std::span<float> out) {
  linear_.adjoint_gradient(points_, moves, changes, held_angle / degree_, write_to(out, 1));
}

void Linearisation::multiply_transposed(std::span<const float> u, std::span<Vec3> moves,
                                        std::span<double> changes) {
  linear_.gradient(read_from(u), points_, held_angle / degree_, moves);
  // A member with no points must still take part.
  if (scales_[0] > 0) linear_.synthesise(read_from(u), changes.data());
}

void Linearisation::multiply_both(std::span<const float> u, std::span<const Gain> gains,
                                  std::span<float> out) {
  linear_.gradient_and_back(read_from(u), gains, held_angle / degree_,
                            write_to(out, static_cast<float>(symmetry_.order())));
}

}  // namespace tdesign
