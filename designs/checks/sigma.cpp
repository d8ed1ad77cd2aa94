#include "tdesign/designs/checks/sigma.hpp"

#include <algorithm>
#include <limits>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/random.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense.hpp"
#include "tdesign/lib/lanczos.hpp"
#include "tdesign/lib/machine/system.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

/// A Gram matrix squares the condition number. Below this fraction of its largest eigenvalue, its
/// smallest has lost too many digits.
constexpr double gram_resolution = 1e-11;

/// A Ritz value counts as converged when its error bound is this fraction of it. The true error is
/// nearer the square of the bound.
constexpr double ritz_tolerance = 1e-4;

std::vector<double> random_vector(std::size_t size) {
  Random random(1);
  std::vector<double> v(size);
  for (double& entry : v) entry = random.uniform() - 0.5;
  return v;
}

class SigmaSearch {
 public:
  SigmaSearch(std::span<const Vec3> points, int degree, double seconds,
              const std::function<bool()>& proceed)
      : points_(points),
        degree_(degree),
        rows_(harmonic_count(degree)),
        short_(static_cast<double>(std::min(rows_, points.size()))),
        long_(static_cast<double>(std::max(rows_, points.size()))),
        deadline_(wall_seconds() + seconds),
        proceed_(proceed) {}

  Sigma run() {
    const bool small =
        short_ <= 1100 && gram_seconds() < 0.3 && affordable(gram_seconds(), gram_bytes());
    if (const Sigma sigma = small && short_ > 128 ? by_bracketing() : Sigma{}; sigma.value)
      return sigma;
    if (svd_seconds() < 0.05) return by_svd();
    if (small) return or_svd(by_eigenvalues());
    // No square matrix is so well-conditioned that a few steps would do.
    if (short_ == long_ && degree_ > 200 &&
        80 * evaluation_cost(EvaluatorKind::fast, degree_, rows_) > seconds_left())
      return {std::nullopt, SigmaStatus::upper_bound};
    // Lanczos settles a well-conditioned matrix at once. It gets as long as the dense route would
    // take, which settles the rest. A square matrix is seldom well-conditioned.
    const double dense = gram_seconds() + 40 * 8 * short_ * short_ / 8e9;
    const bool dense_fits = affordable(1.3 * dense, gram_bytes());
    const double trial = short_ == long_ ? dense / 4 : dense;
    const Sigma sigma = by_lanczos(
        dense_fits ? std::min(trial, seconds_left() - dense) : seconds_left(), dense_fits);
    if (sigma.status == SigmaStatus::converged) return sigma;
    if (!dense_fits || !may_proceed()) return sigma;
    const Sigma inverse = or_svd(by_inverse_lanczos());
    return inverse.value ? inverse : sigma;
  }

 private:
  double seconds_left() const { return deadline_ - wall_seconds(); }
  bool may_proceed() const { return seconds_left() > 0 && (!proceed_ || proceed_()); }
  bool affordable(double seconds, double bytes) const {
    return seconds <= seconds_left() && bytes < 0.7 * memory_limit();
  }

  // Cautious models, at 15 Gflop/s a thread for level-3 BLAS and a third of that for the SVD.
  static double flop_rate() { return 15e9 * std::min(thread_count(), 8); }
  double svd_seconds() const {
    return 9 * long_ * short_ * short_ / flop_rate() + 1e-8 * long_ * short_;
  }
  double gram_bytes() const { return 8 * short_ * (short_ + 1024); }
  double gram_seconds() const {
    const double building = points_.size() <= rows_ ? degree_ + 100 : long_ + 150 * long_ / short_;
    return short_ * short_ * (building + short_ / 3) / flop_rate();
  }

  Matrix basis(std::span<const Vec3> points) const {
    Matrix y(rows_, points.size());
    basis_matrix(degree_, points, y.entries());
    return y;
  }

  /// The smaller of Y'Y and YY'.
  Matrix gram() const {
    const auto n = static_cast<std::size_t>(short_);
    Matrix g(n, n);
    if (points_.size() <= rows_) {
      kernel_matrix(ZonalSeries::reproducing_kernel(degree_), points_, g.entries());
      return g;
    }
    for (std::size_t i = 0; i < points_.size(); i += 1024) {
      add_gram(basis(points_.subspan(i, std::min<std::size_t>(1024, points_.size() - i))), g);
    }
    return g;
  }

  Sigma by_svd() const {
    const auto values = singular_values(basis(points_));
    const double noise = values.front() * std::numeric_limits<double>::epsilon() * (long_ + 100);
    return {values.back() > noise ? values.back() : 0, SigmaStatus::exact};
  }

  Sigma or_svd(const Sigma& sigma) const {
    const bool resolved =
        sigma.status == SigmaStatus::exact || sigma.status == SigmaStatus::converged;
    return !resolved && affordable(svd_seconds(), 9 * long_ * short_) && may_proceed() ? by_svd()
                                                                                       : sigma;
  }

  /// An eigenvalue that the Gram matrix cannot resolve gives only the resolution as a bound.
  static Sigma from_gram(double smallest, double largest, SigmaStatus status) {
    if (smallest > gram_resolution * largest) return {std::sqrt(smallest), status};
    return {std::sqrt(2 * gram_resolution * largest), SigmaStatus::upper_bound};
  }

  Sigma by_eigenvalues() const {
    const auto values = symmetric_eigenvalues(gram());
    return from_gram(values.front(), values.back(), SigmaStatus::exact);
  }

  /// Three times the mean eigenvalue: near enough to the largest to set the resolution.
  static double largest_of(const Matrix& gram) {
    double trace = 0;
    for (std::size_t i = 0; i < gram.rows(); ++i) trace += gram(i, i);
    return 3 * trace / static_cast<double>(gram.rows());
  }

  static bool inverse_settled(const RitzBounds& b) {
    return b.largest.error <= 1e-6 * b.largest.value;
  }

  RitzBounds lanczos_on_inverse(const Matrix& factor, double most_steps) const {
    return lanczos(
        [&](std::span<const double> in, std::span<double> out) {
          std::copy(in.begin(), in.end(), out.begin());
          solve_lower(factor, out);
          solve_lower_transposed(factor, out);
        },
        random_vector(factor.rows()),
        [&](const RitzBounds& b) {
          return inverse_settled(b) || static_cast<double>(b.steps) >= most_steps || !may_proceed();
        });
  }

  /// The least eigenvalue alone, at a fifth of the cost of all. Lanczos bounds it from above, and
  /// a second factorisation proves that none lies lower. It gives up on an ill-conditioned matrix.
  Sigma by_bracketing() const {
    Matrix shifted = gram(), factor = shifted;
    const double largest = largest_of(factor);
    if (!cholesky(factor)) return {};
    const double least = 1 / lanczos_on_inverse(factor, 40).largest.value;
    // Where the SVD is cheap too, it is worth the digits that the Gram matrix would lose.
    if (!(least > (svd_seconds() < 0.05 ? 1e-5 : 1e-8) * largest)) return {};
    for (std::size_t i = 0; i < shifted.rows(); ++i)
      shifted(i, i) -= (1 - 1e-10) * least - 1e-14 * largest;
    return cholesky(shifted) ? Sigma{std::sqrt(least), SigmaStatus::exact} : Sigma{};
  }

  Sigma by_inverse_lanczos() const {
    Matrix factor = gram();
    const double largest = largest_of(factor);
    if (!cholesky(factor)) return from_gram(0, largest, SigmaStatus::upper_bound);
    const RitzBounds bounds = lanczos_on_inverse(factor, HUGE_VAL);
    return from_gram(1 / bounds.largest.value, largest,
                     inverse_settled(bounds) ? SigmaStatus::converged : SigmaStatus::upper_bound);
  }

  /// Lanczos on the smaller Gram operator, through the transforms.
  Sigma by_lanczos(double seconds, bool dense_follows) const {
    const double start = wall_seconds();
    const EvaluatorKind kind = cheapest_evaluator(degree_, points_.size());
    if (5 * evaluation_cost(kind, degree_, points_.size()) / thread_count() > seconds) return {};
    const auto transform = make_transform(kind, degree_);
    transform->set_points(points_, full_accuracy);
    Coefficients expansion(degree_);
    std::vector<double> values(points_.size());
    const bool on_points = points_.size() <= rows_;
    // The sines of order 0 are no harmonics; their slots, the odd ones up to 2t + 1, are left out.
    const auto slot = [&](std::size_t i) {
      return i <= static_cast<std::size_t>(degree_) ? 2 * i : i + degree_ + 1;
    };
    const auto apply = [&](std::span<const double> in, std::span<double> out) {
      if (on_points) {
        transform->adjoint(in, expansion);
        transform->synthesise(expansion, out);
        return;
      }
      for (std::size_t i = 0; i < rows_; ++i) expansion.values()[slot(i)] = in[i];
      transform->synthesise(expansion, values);
      transform->adjoint(values, expansion);
      for (std::size_t i = 0; i < rows_; ++i) out[i] = expansion.values()[slot(i)];
    };
    const auto settled = [](const RitzBounds& b) {
      return b.smallest.error <= ritz_tolerance * b.smallest.value;
    };
    const RitzBounds bounds =
        lanczos(apply, random_vector(static_cast<std::size_t>(short_)), [&](const RitzBounds& b) {
          if (settled(b) || b.smallest.value <= gram_resolution * b.largest.value) return true;
          // Convergence takes several steps per unit of the condition number of Y, which is at
          // least what the Ritz values show. Stop once that is out of reach.
          const auto steps = static_cast<double>(b.steps);
          double needed =
              std::max(steps + 1 + steps / 32, 3 * std::sqrt(b.largest.value / b.smallest.value));
          // At the edge of a dense spectrum the error bound falls as 1 / steps^2, until one value
          // stands out. That takes a third of the steps which this law would need, or more.
          const double excess = b.smallest.error / (ritz_tolerance * b.smallest.value);
          if (short_ != long_ && steps >= 10)
            needed = std::max(needed, steps * std::sqrt(excess) / 3);
          // Where the least Ritz value has stopped falling as 1 / steps^2, the end is in sight.
          // That is worth more time for a square matrix, whose sigma_min is what its points were
          // made for.
          const bool gap = !dense_follows && short_ == long_ &&
                           steps > 3 * std::sqrt(b.largest.value / b.smallest.value);
          if (gap ? proceed_ && !proceed_() : !may_proceed()) return true;
          return needed * (wall_seconds() - start) / steps > (gap ? 5 : 1) * seconds;
        });
    return from_gram(bounds.smallest.value, bounds.largest.value,
                     settled(bounds) ? SigmaStatus::converged : SigmaStatus::upper_bound);
  }

  std::span<const Vec3> points_;
  int degree_;
  std::size_t rows_;
  double short_, long_;  ///< The sides of Y.
  double deadline_;
  const std::function<bool()>& proceed_;
};

}  // namespace

Sigma least_singular_value(std::span<const Vec3> points, int degree, double seconds,
                           const std::function<bool()>& proceed) {
  try {
    return SigmaSearch(points, degree, seconds, proceed).run();
  } catch (const std::bad_alloc&) {
    return {};  // The verdict does not need it.
  }
}

}  // namespace tdesign
