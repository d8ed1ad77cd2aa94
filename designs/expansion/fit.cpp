#include "tdesign/designs/expansion/fit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/base/random.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/lib/vector_algebra.hpp"

namespace tdesign {
namespace {

/// Conjugate gradients take about 15 steps for each unit of the condition number. Above the order
/// at which G can be formed, this limit therefore ends the fit at a condition number near 100.
constexpr int step_limit = 2000;

/// Enough for evenly spread points, with half as many again as there are harmonics.
constexpr int quick_steps = 30;

/// The steps that take as long as forming G and finding its eigenvalues, at 3e10 operations a
/// second.
double steps_like_a_matrix(std::size_t points, int order) {
  const auto size = static_cast<double>(harmonic_count(order));
  const double seconds = size * (size + 100) * (static_cast<double>(points) + 4 * size) / 3e10;
  return seconds / evaluation_cost(cheapest_evaluator(order, points), order, points);
}

}  // namespace

Fit::Fit(const Samples& samples, int order)
    : samples_(samples),
      order_(order),
      map_(samples.points(), order, samples.proceed()),
      exact_(samples.are_exact(order)) {}

std::optional<Fit> Fit::on(const Samples& samples, int order) {
  const std::size_t count = samples.points().size();
  if (count < harmonic_count(order)) return std::nullopt;
  Fit fit(samples, order);
  if (fit.exact_) return fit;
  const bool has_matrix = order <= max_matrix_order;
  const auto affordable = static_cast<int>(
      has_matrix ? std::min<double>(steps_like_a_matrix(count, order), step_limit) : step_limit);
  if (affordable >= quick_steps && fit.recovers_within(quick_steps)) return fit;
  if (affordable > 2 * quick_steps) {
    // Most points that fail do so at half the order too, where that is much sooner seen.
    if (!on(samples, order / 2)) return std::nullopt;
    if (fit.recovers_within(affordable)) return fit;
  }
  if (has_matrix && fit.factorise()) return fit;
  return std::nullopt;
}

bool Fit::factorise() {
  most_steps_ = quick_steps;
  factor_ = samples_.gram(order_);
  return condition_of(factor_) && cholesky(factor_);
}

/// A combination of harmonics that vanishes at the points would be missing from the result.
bool Fit::recovers_within(int steps) {
  Random random(1);
  std::vector<double> truth(harmonic_count(order_)), found(truth.size()),
      values(samples_.points().size());
  for (double& coefficient : truth) coefficient = random.normal();
  map_.apply(truth, values);
  most_steps_ = steps;
  iterate(values, found);
  most_steps_ = 3 * steps;  // Full precision takes longer, and so may other values.
  add_scaled(found, -1, truth, found);
  return norm(found) <= 1e-9 * norm(truth);
}

void Fit::project(std::span<const double> values, std::span<double> sums) {
  if (samples_.have_equal_weights()) {
    map_.apply_transposed(values, sums);
    scale(samples_.weight(0), sums, sums);
    return;
  }
  weighted_.resize(values.size());
  parallel_for(values.size(), parallel_length, true,
               [&](std::size_t i) { weighted_[i] = samples_.weight(i) * values[i]; });
  map_.apply_transposed(weighted_, sums);
}

void Fit::iterate(std::span<double> values, std::span<double> coefficients) {
  const auto weighted_square = [&](std::span<const double> v, bool absolute) {
    return chunked_sums<1>(v.size(), [&](std::size_t begin, std::size_t end) {
      std::array<double, 1> sum{};
      for (std::size_t i = begin; i < end; ++i)
        sum[0] += (absolute ? std::abs(samples_.weight(i)) : samples_.weight(i)) * v[i] * v[i];
      return sum;
    })[0];
  };
  std::vector<double> slope(coefficients.size()), step(slope.size()), direction(slope.size()),
      image(values.size());
  std::ranges::fill(coefficients, 0);
  // The sums of one transform have errors of about this size, and no further step would help.
  const double noise = 1e-16 * (order_ + 10) * std::sqrt(weighted_square(values, true));
  double before = HUGE_VAL;
  for (int count = 0; count < most_steps_; ++count) {
    project(values, slope);
    step = slope;
    if (factor_.rows() > 0) {
      solve_lower(factor_, step);
      solve_lower_transposed(factor_, step);
    }
    // With the factor, each step gains four digits or more, until rounding has the upper hand.
    const double square = dot(slope, step);
    if (square <= noise * noise || (factor_.rows() > 0 && square > before / 100)) return;
    add_scaled(step, square / before, direction, direction);
    before = square;
    map_.apply(direction, image);
    const double curvature = weighted_square(image, false);
    if (!(curvature > 0)) return;
    add_scaled(coefficients, square / curvature, direction, coefficients);
    add_scaled(values, -square / curvature, image, values);
  }
}

void Fit::solve(std::span<const double> values, std::span<double> coefficients) {
  if (exact_) return project(values, coefficients);
  // Scaling by a power of two is exact, and keeps the squares in range.
  const double largest =
      std::abs(std::ranges::max(values, {}, [](double v) { return std::abs(v); }));
  const double unit = std::isnormal(largest) ? std::ldexp(1.0, std::ilogb(largest)) : 1;
  std::vector<double> misfit(values.size());
  scale(1 / unit, values, misfit);
  iterate(misfit, coefficients);
  scale(unit, coefficients, coefficients);
}

int highest_order_below(const Samples& samples, int order) {
  const auto by_count = static_cast<int>(std::sqrt(static_cast<double>(samples.points().size())));
  int reached = 0, missed = std::min(order, by_count);
  // It doubles before it bisects, since a dome fails at a low order, where trials are cheap.
  while (missed - reached > 1) {
    const int trial = std::min(2 * reached + 4, (reached + missed) / 2);
    (Fit::on(samples, trial) ? reached : missed) = trial;
  }
  return reached;
}

UndeterminedError undetermined(const Samples& samples, int order) {
  const std::size_t count = samples.points().size(), needed = harmonic_count(order);
  const int highest = highest_order_below(samples, order);
  return {fmt::format("these {} points cannot determine the coefficients up to L = {}, since {}; "
                      "the highest L that they can is {}",
                      count, order,
                      count < needed ? fmt::format("there are {} of those", needed)
                                     : "some sum of those harmonics is nearly zero at all of them",
                      highest),
          highest};
}

}  // namespace tdesign
