#include "tdesign/designs/verify/sigma.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/harmonics/zonal_series.hpp"
#include "tdesign/lib/dense/lanczos.hpp"
#include "tdesign/lib/dense/matrix.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {
namespace {

/// A Gram matrix squares the condition number. Below this share of its largest eigenvalue, its
/// smallest has lost too many digits.
constexpr double gram_resolution = 1e-11;

/// A Ritz value counts as converged when its error bound is this share of it. The true error is
/// nearer the square of the bound.
constexpr double ritz_tolerance = 1e-4;

/// The modelled operations of one processor in a second, in a large factorisation.
constexpr double flop_rate = 3e10;

std::vector<double> random_vector(std::size_t size) {
  Random random(1);
  std::vector<double> v(size);
  for (double& entry : v) entry = random.uniform() - 0.5;
  return v;
}

class SigmaSearch {
 public:
  SigmaSearch(std::span<const Vec3> points, int degree, const std::function<bool()>& proceed)
      : points_(points),
        degree_(degree),
        rows_(harmonic_count(degree)),
        short_(static_cast<double>(std::min(rows_, points.size()))),
        long_(static_cast<double>(std::max(rows_, points.size()))),
        proceed_(proceed) {}

  Sigma run(double seconds) const {
    const double dense = gram_seconds();
    const bool dense_fits = dense <= seconds && 8 * short_ * (short_ + 1024) < 0.7 * memory_limit();
    if (!dense_fits || dense > 0.2) {
      // Lanczos settles a well-conditioned matrix sooner. A square one seldom is.
      const double trial = !dense_fits ? seconds : short_ == long_ ? dense / 10 : dense;
      if (const auto sigma = by_lanczos(trial)) return {sigma, SigmaStatus::converged};
    }
    if (!dense_fits || !may_proceed()) return {std::nullopt, SigmaStatus::upper_bound};

    // The largest eigenvalue is about three times the mean.
    const double largest = 3 * long_ / (4 * std::numbers::pi), least = least_of_gram();
    const double qr = 3 * long_ * short_ * short_ / flop_rate;
    if (least < (qr < 0.02 ? 1e-5 : 1e-9) * largest && qr <= seconds &&
        24 * long_ * short_ < memory_limit()) {
      const double sigma = std::sqrt(least_of(factor_by_qr(basis(points_))));
      const double noise =
          std::sqrt(largest) * std::numeric_limits<double>::epsilon() * (long_ + 100);
      return {sigma > noise ? sigma : 0, SigmaStatus::exact};
    }
    if (least < gram_resolution * largest) return {std::nullopt, SigmaStatus::upper_bound};
    return {std::sqrt(least), SigmaStatus::exact};
  }

 private:
  bool may_proceed() const { return !proceed_ || proceed_(); }

  double gram_seconds() const {
    const double building = points_.size() <= rows_ ? degree_ + 500 : long_ + 150 * long_ / short_;
    return short_ * short_ * (building + short_ / 3) / flop_rate;
  }

  Matrix basis(std::span<const Vec3> points) const {
    Matrix y(rows_, points.size());
    basis_matrix(degree_, points, y.entries());
    return y;
  }

  /// The least eigenvalue of the smaller of Y'Y and YY', or 0 if that has no Cholesky factor.
  double least_of_gram() const {
    const auto n = static_cast<std::size_t>(short_);
    Matrix gram(n, n);
    if (points_.size() <= rows_)
      kernel_matrix(ZonalSeries::reproducing_kernel(degree_), points_, gram.entries());
    for (std::size_t i = 0; points_.size() > rows_ && i < points_.size(); i += 1024)
      add_gram(basis(points_.subspan(i, std::min<std::size_t>(1024, points_.size() - i))), gram);
    return cholesky(gram) ? least_of(gram) : 0;
  }

  /// The least eigenvalue of L L', by Lanczos on its inverse.
  static double least_of(const Matrix& factor) {
    for (std::size_t i = 0; i < factor.rows(); ++i) {
      if (std::abs(factor(i, i)) < 1e-15) return 0;
    }
    const auto apply = [&](std::span<const double> in, std::span<double> out) {
      std::ranges::copy(in, out.begin());
      solve_lower(factor, out);
      solve_lower_transposed(factor, out);
    };
    const auto settled = [](const RitzBounds& b) {
      return !(b.largest.error > 1e-6 * b.largest.value);
    };
    return 1 / lanczos(apply, random_vector(factor.rows()), settled).largest.value;
  }

  /// Lanczos on the smaller Gram operator, through the transforms. It gives up as soon as it is
  /// clear that it would need more than these modelled seconds.
  std::optional<double> by_lanczos(double seconds) const {
    const EvaluatorKind kind = cheapest_evaluator(degree_, points_.size());
    const double most_steps = seconds / (0.7 * evaluation_cost(kind, degree_, points_.size()));
    // No square matrix is so well-conditioned that a few steps would do.
    if (most_steps < (short_ == long_ ? 150 : 10)) return std::nullopt;
    const auto transform = make_transform(kind, degree_);
    transform->set_points(points_, full_accuracy);
    Coefficients expansion(degree_);
    std::vector<double> values(points_.size());
    // The sines of order 0 are no harmonics, so their slots, the odd ones up to 2t + 1, are left
    // out.
    const auto slot = [&](std::size_t i) {
      return i <= static_cast<std::size_t>(degree_) ? 2 * i : i + degree_ + 1;
    };
    const auto apply = [&](std::span<const double> in, std::span<double> out) {
      if (points_.size() <= rows_) {
        transform->adjoint(in, expansion);
        return transform->synthesise(expansion, out);
      }
      for (std::size_t i = 0; i < rows_; ++i) expansion.values()[slot(i)] = in[i];
      transform->synthesise(expansion, values);
      transform->adjoint(values, expansion);
      for (std::size_t i = 0; i < rows_; ++i) out[i] = expansion.values()[slot(i)];
    };
    const auto settled = [](const RitzBounds& b) {
      return b.smallest.error <= ritz_tolerance * b.smallest.value &&
             b.smallest.value > gram_resolution * b.largest.value;
    };
    const auto is_hopeless = [&](const RitzBounds& b) {
      // Convergence takes several steps for each unit of Y's condition number, which is at least
      // what the Ritz values show.
      const auto steps = static_cast<double>(b.steps);
      double needed = std::max(steps, 3 * std::sqrt(b.largest.value / std::abs(b.smallest.value)));
      // At the edge of a dense spectrum the error bound falls as 1 / steps^2, until one value
      // stands out. That takes a third of the steps which this law would need, or more.
      if (short_ != long_ && steps >= 10)
        needed = std::max(
            needed, steps * std::sqrt(b.smallest.error / (ritz_tolerance * b.smallest.value)) / 3);
      return needed > most_steps || b.smallest.value <= gram_resolution * b.largest.value;
    };
    const RitzBounds bounds = lanczos(
        apply, random_vector(static_cast<std::size_t>(short_)),
        [&](const RitzBounds& b) { return settled(b) || is_hopeless(b) || !may_proceed(); });
    return settled(bounds) ? std::optional(std::sqrt(bounds.smallest.value)) : std::nullopt;
  }

  std::span<const Vec3> points_;
  int degree_;
  std::size_t rows_;
  double short_, long_;  ///< The sides of Y.
  const std::function<bool()>& proceed_;
};

}  // namespace

Sigma least_singular_value(std::span<const Vec3> points, int degree, double seconds,
                           const std::function<bool()>& proceed) try {
  return SigmaSearch(points, degree, proceed).run(seconds);
} catch (const std::bad_alloc&) {
  return {};  // The verdict does not need it.
}

}  // namespace tdesign
