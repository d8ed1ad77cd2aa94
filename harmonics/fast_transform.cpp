#include "tdesign/harmonics/fast_transform.hpp"

#include <algorithm>
#include <mutex>
#include <optional>

#include "tdesign/harmonics/direct_transform.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

struct FastTransform::State {
  State(int t, AxialSymmetry axial, const Team& members)
      : degree(t), symmetry(axial), team(members), polar_sine(std::min(0.1, 10.0 / t)) {}

  template <class Work>
  void with_pipeline(const Work& work) {
    if (in_single) {
      work(*in_single);
    } else {
      work(*in_double);
    }
  }

  /// A power of two that brings these data well within the range of a float.
  double unit_of(std::span<const double> data) const {
    if (!in_single) return 1;
    double squares = dot(data, data);
    team.sum({&squares, 1});
    return std::isnormal(squares) ? std::ldexp(1.0, std::ilogb(squares) / 2) : 1;
  }

  auto source(const Coefficients& expansion, double unit) const {
    return [this, &expansion, factor = 1 / unit](int m, auto pairs) {
      const double* from = &expansion.values()[2 * Coefficients::pair_index(degree, m, m)];
      for (auto& value : pairs) value = *from++ * factor;
    };
  }

  /// Dividing d/dphi by sin theta would magnify its error. Few orders matter near the poles, so
  /// the recurrence is cheap there.
  void redo_near_poles(const Coefficients& expansion, std::span<Vec3> gradients) {
    std::vector<std::size_t> indices;
    std::mutex listing;
    parallel_for(gradients.size(), 8192, true, [&](std::size_t i) {
      if (points[i].x * points[i].x + points[i].y * points[i].y >= polar_sine * polar_sine) return;
      const std::scoped_lock lock(listing);
      indices.push_back(i);
    });
    const Coefficients& whole = team.size() > 1 ? gather_low_orders(expansion) : expansion;
    if (indices.empty()) return;
    std::ranges::sort(indices);
    if (!polar) polar = std::make_unique<DirectTransform>(degree, 1, polar_sine);
    Points near(indices.size()), results(indices.size());
    for (std::size_t k = 0; k < indices.size(); ++k) near[k] = points[indices[k]];
    polar->set_points(near, full_accuracy);
    polar->gradient(whole, results);
    for (std::size_t k = 0; k < indices.size(); ++k) gradients[indices[k]] = results[k];
  }

  const Coefficients& gather_low_orders(const Coefficients& expansion) {
    if (!low_orders) low_orders.emplace(degree);
    const OrderShare share(degree, Grid::periods_of(symmetry.fold), team);
    std::size_t k = 0;
    for (int m = 0; m <= significant_order(degree, polar_sine); ++m) {
      for (int count = 2 * (degree + 1 - m); count > 0; --count, ++k)
        low_orders->values()[k] = share.owns(m) ? expansion.values()[k] : 0;
    }
    team.sum(low_orders->values().first(k));
    return *low_orders;
  }

  int degree;
  AxialSymmetry symmetry;
  const Team& team;
  double polar_sine;
  bool single_allowed = false;
  StageTimes times;
  std::optional<Pipeline<double>> in_double;  ///< Only one of the two precisions exists at a time.
  std::optional<Pipeline<float>> in_single;
  std::span<const Vec3> points;
  std::unique_ptr<DirectTransform> polar;
  std::optional<Coefficients> low_orders;
};

FastTransform::FastTransform(int degree, AxialSymmetry symmetry, const Team& team)
    : state_(std::make_unique<State>(degree, symmetry, team)) {}
FastTransform::~FastTransform() = default;

void FastTransform::allow_single_precision() { state_->single_allowed = true; }

StageTimes& FastTransform::stage_times() { return state_->times; }

void FastTransform::set_points(std::span<const Vec3> points, double accuracy) {
  State& s = *state_;
  const auto switch_to = [&](auto& wanted, auto& other) {
    other.reset();
    if (!wanted) wanted.emplace(s.degree, s.symmetry, s.team, s.times);
    wanted->set_points(s.points = points, accuracy);
  };
  if (s.single_allowed && accuracy >= 1e-5 + 2e-7 * s.degree) {
    switch_to(s.in_single, s.in_double);
  } else {
    switch_to(s.in_double, s.in_single);
  }
}

void FastTransform::adjoint(std::span<const double> weights, Coefficients& sums) {
  State& s = *state_;
  if (s.symmetry.fold > 1 || s.team.size() > 1) std::ranges::fill(sums.values(), 0);
  double unit = s.unit_of(weights);
  std::vector<double> scaled;
  if (unit > 1e-6 && unit < 1e6) {
    unit = 1;
  } else {
    scaled.resize(weights.size());
    scale(1 / unit, weights, scaled);
    weights = scaled;
  }
  s.with_pipeline([&](auto& pipeline) {
    pipeline.adjoint(weights.empty() ? nullptr : weights.data(), [&](int m, auto pairs) {
      std::ranges::transform(pairs, &sums.cosine(m, m), [unit](double sum) { return unit * sum; });
    });
  });
}

void FastTransform::synthesise(const Coefficients& expansion, std::span<double> values) {
  State& s = *state_;
  const double unit = s.unit_of(expansion.values());
  s.with_pipeline(
      [&](auto& pipeline) { pipeline.synthesise(s.source(expansion, unit), values.data()); });
  if (unit != 1) scale(unit, values, values);
}

void FastTransform::gradient(const Coefficients& expansion, std::span<Vec3> gradients) {
  State& s = *state_;
  const double unit = s.unit_of(expansion.values());
  s.with_pipeline([&](auto& pipeline) {
    pipeline.gradient(s.source(expansion, unit), s.points, s.polar_sine, gradients);
  });
  if (unit != 1)
    parallel_for(gradients.size(), 8192, true,
                 [&](std::size_t i) { gradients[i] = unit * gradients[i]; });
  s.redo_near_poles(expansion, gradients);
}

}  // namespace tdesign
