#include "tdesign/harmonics/linearisation.hpp"

#include <array>
#include <numbers>

#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/harmonics/weyl_evaluator.hpp"

namespace tdesign {
namespace {

/// Within this angle over t of a pole, a point's eastward moves are held back, since their slopes
/// are not accurate. That scales a column of J, and the linear model stays true.
constexpr double held_angle = 0.3;

}  // namespace

/// Calls `visit(k, place)` for each of an order's entries that the symmetry leaves, with its index
/// among the pairs and its place in f. The first of all is that of degree 0.
template <class Visit>
void Linearisation::for_each_entry(int m, const Visit& visit) const {
  const std::size_t size = 2 * static_cast<std::size_t>(degree_ + 1 - m);
  std::size_t place = offsets_[m];
  if (!symmetry_.inversion && !symmetry_.flip) {
    for (std::size_t k = 0; k < size; ++k) visit(k, place + k);
    return;
  }
  // What is cancelled repeats with every second degree.
  for (int first = 0; first < 4; ++first) {
    if (!is_invariant(symmetry_, m + first / 2, m, first % 2 == 1)) continue;
    for (std::size_t k = first; k < size; k += 4) visit(k, place++);
  }
}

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
    std::size_t count = 0;
    if (own) for_each_entry(m, [&](std::size_t /*k*/, std::size_t /*place*/) { ++count; });
    offsets_.push_back(offsets_.back() + count);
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
  const OrderShare share(degree_, Grid::periods_of(symmetry_.fold), team_);
  for (int m = 0; m <= degree_; m += symmetry_.fold) {
    if (share.owns(m)) sink(m, {&sums.cosine(m, m), 2 * static_cast<std::size_t>(degree_ + 1 - m)});
  }
}

Evaluation Linearisation::evaluate(std::span<const Vec3> points, std::span<const double> factors,
                                   double accuracy, std::span<float> f) {
  std::vector<std::array<double, 2>> by_order(degree_ + 1);
  const double mean_sum = total_ / std::sqrt(4 * std::numbers::pi);
  const auto sink = [&](int m, std::span<const double> sums) {
    double plain = 0, weighted = 0;
    for_each_entry(m, [&](std::size_t k, std::size_t place) {
      const double entry = scales_[2 * m + k] * (m + k == 0 ? sums[k] - mean_sum : sums[k]);
      f[place] = static_cast<float>(entry);
      plain += m + k / 2 > 0 ? sums[k] * sums[k] : 0;
      weighted += entry * entry;
    });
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

void Linearisation::estimate(std::span<const double> factors, std::span<float> f) {
  linear_.adjoint(factors.empty() ? nullptr : factors.data(), write_to(f, 1));
  if (offsets_[1] > 0)
    f[0] -= scales_[0] * static_cast<float>(total_ / std::sqrt(4 * std::numbers::pi));
}

Pipeline<float>::Source Linearisation::read_from(std::span<const float> u) const {
  return [this, u](int m, std::span<float> pairs) {
    // The transform reads none of the others.
    const float* scales = &scales_[2 * m];
    for_each_entry(m, [&](std::size_t k, std::size_t place) { pairs[k] = scales[k] * u[place]; });
  };
}

Pipeline<float>::Sink Linearisation::write_to(std::span<float> out, float factor) const {
  return [this, out, factor](int m, std::span<const float> sums) {
    const float* scales = &scales_[2 * m];
    for_each_entry(
        m, [&](std::size_t k, std::size_t place) { out[place] = factor * scales[k] * sums[k]; });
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
