#include "tdesign/lib/minimise/least_squares.hpp"

#include <cmath>

#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

/// One side's vectors of the bidiagonalisation. Keeping one side orthogonal is enough (Simon and
/// Zha, 2000).
class OrthogonalBasis {
 public:
  explicit OrthogonalBasis(std::size_t room) : room_(room) {}

  bool is_complete() const { return vectors_.size() < room_; }

  /// Scales `v` to unit length, and returns the length that it had beside the earlier vectors.
  double add(std::vector<double>& v) {
    const bool keep = is_complete();
    double length = norm(v);
    // A second pass is needed only after much has cancelled.
    for (double before = HUGE_VAL; keep && length > 0 && length < 0.7 * before;) {
      for (const auto& earlier : vectors_) add_scaled(v, -dot(earlier, v), earlier, v);
      before = length;
      length = norm(v);
    }
    if (length > 0) scale(1 / length, v, v);
    if (keep) vectors_.push_back(v);
    return length;
  }

 private:
  std::size_t room_;
  std::vector<std::vector<double>> vectors_;
};

}  // namespace

std::vector<double> least_squares(const LinearMap& a, std::vector<double> b, std::size_t kept_steps,
                                  const std::function<bool(const LeastSquaresState&)>& done) {
  const bool wide = a.rows < a.columns;
  OrthogonalBasis left(wide ? kept_steps : 0), right(wide ? 0 : kept_steps);
  std::vector<double> u = std::move(b), v(a.columns), x(a.columns), next_u(a.rows),
                      next_v(a.columns);
  LeastSquaresState state{.residual = left.add(u)};
  a.apply_transposed(u, v);
  double alpha = right.add(v), rho_bar = alpha, size = alpha, cosine = 1;
  std::vector<double> direction = v;
  // |A' r| = |r| alpha |cosine|. Once that is lost in rounding, nothing lowers the residual.
  while (alpha * std::abs(cosine) > 1e-13 * size && state.residual > 0 && !done(state)) {
    a.apply(v, next_u);
    add_scaled(next_u, -alpha, u, u);
    const double beta = left.add(u);
    a.apply_transposed(u, next_v);
    add_scaled(next_v, -beta, v, v);
    alpha = right.add(v);
    size = std::max({size, alpha, beta});

    const double rho = std::hypot(rho_bar, beta), sine = beta / rho;
    cosine = rho_bar / rho;
    add_scaled(x, cosine * state.residual / rho, direction, x);
    add_scaled(v, -sine * alpha / rho, direction, direction);
    rho_bar = -cosine * alpha;
    state = {state.steps + 1, sine * state.residual, left.is_complete() || right.is_complete()};
  }
  return x;
}

}  // namespace tdesign
