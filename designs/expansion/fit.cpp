#include "tdesign/designs/expansion/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/dense/lanczos.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

/// Conjugate gradients take about 15 steps for each unit of the condition number. Above the order
/// at which G can be formed, this limit therefore ends the fit at a condition number near 100.
constexpr int step_limit = 2000;

/// So many steps are enough for evenly spread points, if there are 1.5 times as many as harmonics.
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
  const std::size_t count = samples.count();
  if (count < harmonic_count(order)) return std::nullopt;
  Fit fit(samples, order);
  if (fit.exact_) return fit;
  const bool has_matrix = order <= max_matrix_order;
  const auto affordable = static_cast<int>(
      has_matrix ? std::min<double>(steps_like_a_matrix(count, order), step_limit) : step_limit);
  // The matrix tells more exactly how far an ill-conditioned fit can be trusted.
  const auto iterates = [&](int steps) {
    return fit.recovers_within(steps) &&
           fit.condition_ <= (has_matrix ? trusted_condition : max_condition);
  };
  if (affordable >= quick_steps && iterates(quick_steps)) return fit;
  if (affordable > 2 * quick_steps) {
    // Most points that fail do so at half the order too, where that is much sooner seen.
    if (!on(samples, order / 2)) return std::nullopt;
    if (iterates(affordable)) return fit;
  }
  if (has_matrix && fit.factorise()) return fit;
  return std::nullopt;
}

bool Fit::factorise() {
  most_steps_ = quick_steps;
  factor_ = samples_.gram(order_);
  const std::vector<double> eigenvalues = symmetric_eigenvalues(factor_);
  condition_ = condition_of(eigenvalues).value_or(HUGE_VAL);
  variance_ = 0;
  for (const double value : eigenvalues) variance_ += 1 / value;
  return condition_ <= max_condition && cholesky(factor_);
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
  if (!(norm(found) <= 1e-9 * norm(truth))) return false;
  const double least = extreme_eigenvalue(diagonal_, off_diagonal_, false).value;
  condition_ = std::sqrt(extreme_eigenvalue(diagonal_, off_diagonal_, true).value / least);
  variance_ = static_cast<double>(truth.size()) / least;
  return true;
}

void Fit::iterate(std::span<double> values, std::span<double> coefficients) {
  std::vector<double> slope(coefficients.size()), step(slope.size()), direction(slope.size()),
      image(values.size());
  std::ranges::fill(coefficients, 0);
  // The sums of one transform have errors of about this size, and no further step would help.
  const double noise = 1e-16 * (order_ + 10) * std::sqrt(samples_.square_of(values));
  double before = HUGE_VAL, stride = 1;
  diagonal_.clear();
  off_diagonal_.clear();
  for (int count = 0; count < most_steps_; ++count) {
    samples_.project(map_, values, slope);
    step = slope;
    if (factor_.rows() > 0) {
      solve_lower(factor_, step);
      solve_lower_transposed(factor_, step);
    }
    // With the factor, each step gains four digits or more, until rounding has the upper hand.
    const double square = dot(slope, step);
    if (square <= noise * noise || (factor_.rows() > 0 && square > before / 100)) return;
    const double turn = square / std::exchange(before, square);
    add_scaled(step, turn, direction, direction);
    map_.apply(direction, image);
    const double curvature = samples_.square_of(image, true);
    if (!(curvature > 0)) return;
    diagonal_.push_back(curvature / square + turn / stride);
    if (count > 0) off_diagonal_.push_back(std::sqrt(turn) / stride);
    stride = square / curvature;
    add_scaled(coefficients, stride, direction, coefficients);
    add_scaled(values, -stride, image, values);
  }
}

double Fit::solve(std::span<const double> values, std::span<double> coefficients) {
  if (exact_) {
    samples_.project(map_, values, coefficients);
    return 0;
  }
  std::vector<double> misfit(values.begin(), values.end());
  iterate(misfit, coefficients);
  return samples_.square_of(misfit);
}

bool Fit::is_trusted(double misfit, double values, double coefficients) const {
  if (condition_ <= trusted_condition) return true;
  const auto spare = static_cast<double>(samples_.count() - harmonic_count(order_));
  if (spare > 0) {
    // With few spare points the misfit can be small by chance. The noise is this many times larger
    // than it seems only once in a thousand cases.
    const double chance = std::pow(1000, 1 / spare);
    return chance * chance * misfit / spare * variance_ <= 0.01 * coefficients;
  }
  // An interpolation has no misfit to show the noise. But noise that has spoilt it also makes it
  // much larger than the values. That is accepted only on points that cover the sphere evenly.
  if (coefficients <= 2 * values) return true;
  const std::optional<Fit> half = on(samples_, (order_ + 1) / 2);
  return half && half->condition_ <= 2;
}

int highest_order_below(const Samples& samples, int order) {
  const auto by_count = static_cast<int>(std::sqrt(static_cast<double>(samples.count())));
  int reached = 0, missed = std::min(order, by_count);
  // It doubles before it bisects, since a dome fails at a low order, where trials are cheap.
  while (missed - reached > 1) {
    const int trial = std::min(2 * reached + 4, (reached + missed) / 2);
    const std::optional<Fit> fit = Fit::on(samples, trial);
    (fit && fit->condition() <= trusted_condition ? reached : missed) = trial;
  }
  return reached;
}

UndeterminedError undetermined(const Samples& samples, int order) {
  const std::size_t count = samples.count(), needed = harmonic_count(order);
  const int highest = highest_order_below(samples, order);
  return {message("these {} points cannot determine the coefficients up to L = {}, since {}. Give "
                  "`--smoothing`, which fills in what they leave open, or lower L: the highest L "
                  "that they can determine, with a condition number within 100, is {}",
                  count, order,
                  count < needed ? fmt::format("there are {} of those", needed)
                                 : "some sum of those harmonics is nearly zero at all of them",
                  highest),
          highest};
}

}  // namespace tdesign
