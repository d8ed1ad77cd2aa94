#include "tdesign/harmonics/weyl_evaluator.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>

#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

class WeylEvaluator final : public Evaluator {
 public:
  WeylEvaluator(std::unique_ptr<Transform> transform, const Criterion& criterion, const Team& team)
      : transform_(std::move(transform)),
        criterion_(criterion),
        team_(team),
        shares_orders_(dynamic_cast<FastTransform*>(transform_.get()) != nullptr),
        sums_(criterion.degree),
        weights_(criterion.degree + 1),
        total_(std::accumulate(criterion.multiplicities.begin(), criterion.multiplicities.end(),
                               0.0)) {
    for (int l = 1; l <= criterion.degree; ++l) {
      weights_[l] =
          criterion.weighting == Weighting::uniform ? 1 : 1 / (l * (l + 1.0) + criterion.shift);
    }
  }

  Evaluation evaluate(std::span<const Vec3> points, std::span<Vec3> gradient,
                      double accuracy) override {
    return from_sums(points, criterion_.multiplicities, gradient, accuracy);
  }

  Evaluation evaluate_weighted(std::span<const Vec3> points, std::span<const double> weights,
                               std::span<Vec3> gradient, std::span<double> slopes,
                               double accuracy) override {
    std::vector<double> factors(weights.begin(), weights.end());
    for (std::size_t i = 0; i < criterion_.multiplicities.size(); ++i)
      factors[i] *= criterion_.multiplicities[i];
    const Evaluation evaluation = from_sums(points, factors, gradient, accuracy);
    const auto part_of = [&](int member) {
      const auto share = team_.share(points.size(), member);
      return slopes.subspan(share.begin, share.size);
    };
    transform_->synthesise(sums_, part_of(team_.rank()));
    for (int member = 0; member < team_.size(); ++member) team_.broadcast(part_of(member), member);
    return evaluation;
  }

 private:
  Evaluation from_sums(std::span<const Vec3> points, std::span<const double> factors,
                       std::span<Vec3> gradient, double accuracy) {
    const auto own = team_.share(points.size(), team_.rank());
    transform_->set_points(points.subspan(own.begin, own.size), accuracy);
    transform_->adjoint(factors.empty() ? factors : factors.subspan(own.begin, own.size), sums_);
    if (!shares_orders_) team_.sum(sums_.values());

    constexpr double pi = std::numbers::pi;
    const double n =
        criterion_.multiplicities.empty() ? static_cast<double>(points.size()) : total_;
    const double factor =
        criterion_.weighting == Weighting::uniform ? 4 * pi / (n * n) : 2 * pi / n;
    const Squares squares = weigh_sums(2 * factor);
    if (!gradient.empty()) share_gradient(points.size(), gradient);
    return {factor * squares.weighted, std::sqrt(4 * pi * squares.plain) / n};
  }

  struct Squares {
    double plain = 0, weighted = 0;
  };

  /// Adds up the squared Weyl sums, and turns them into the expansion whose gradient is wanted.
  Squares weigh_sums(double factor) {
    const int t = criterion_.degree;
    const AxialSymmetry symmetry = criterion_.symmetry;
    std::vector<Squares> by_order(t + 1);
    parallel_for(t + 1, 16, t > 150, [&](std::size_t order) {
      const int m = static_cast<int>(order);
      Squares squares;
      for (int l = m; l <= t; ++l) {
        const double c = l > 0 && is_invariant(symmetry, l, m, false) ? sums_.cosine(l, m) : 0;
        const double s = l > 0 && is_invariant(symmetry, l, m, true) ? sums_.sine(l, m) : 0;
        squares.plain += c * c + s * s;
        squares.weighted += weights_[l] * (c * c + s * s);
        sums_.cosine(l, m) = factor * weights_[l] * c;
        sums_.sine(l, m) = factor * weights_[l] * s;
      }
      by_order[m] = squares;
    });
    Squares total;
    for (const Squares& squares : by_order) {
      total.plain += squares.plain;
      total.weighted += squares.weighted;
    }
    std::array all{total.plain, total.weighted};
    if (shares_orders_) team_.sum(all);
    return {all[0], all[1]};
  }

  void share_gradient(std::size_t count, std::span<Vec3> gradient) {
    const auto part_of = [&](int member) {
      const auto share = team_.share(count, member);
      const std::size_t begin = std::min(share.begin, gradient.size());
      return gradient.subspan(begin, std::min(share.size, gradient.size() - begin));
    };
    transform_->gradient(sums_, part_of(team_.rank()));
    for (int member = 0; member < team_.size(); ++member) {
      const auto part = part_of(member);
      team_.broadcast({reinterpret_cast<double*>(part.data()), 3 * part.size()}, member);
    }
  }

  std::unique_ptr<Transform> transform_;
  Criterion criterion_;
  const Team& team_;
  /// Whether the members share out the orders. If not, each sums its own points at all orders.
  bool shares_orders_;
  Coefficients sums_;
  std::vector<double> weights_;
  double total_;
};

}  // namespace

std::unique_ptr<Evaluator> make_weyl_evaluator(std::unique_ptr<Transform> transform,
                                               const Criterion& criterion, const Team& team) {
  return std::make_unique<WeylEvaluator>(std::move(transform), criterion, team);
}

}  // namespace tdesign
