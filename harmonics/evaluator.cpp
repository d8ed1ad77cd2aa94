#include "tdesign/harmonics/evaluator.hpp"

#include <stdexcept>

#include "tdesign/harmonics/direct_transform.hpp"
#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/harmonics/pairwise_evaluator.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/harmonics/weyl_evaluator.hpp"

namespace tdesign {

const Team& one_process() {
  static const Team team;
  return team;
}

std::unique_ptr<Transform> make_transform(EvaluatorKind kind, int degree, int order_step) {
  if (degree < 1) throw std::invalid_argument("a transform needs a degree of at least 1");
  if (kind == EvaluatorKind::fast) return std::make_unique<FastTransform>(degree);
  return std::make_unique<DirectTransform>(degree, order_step);
}

std::unique_ptr<Evaluator> make_evaluator(EvaluatorKind kind, const Criterion& criterion,
                                          const Team& team) {
  if (kind == EvaluatorKind::pairwise) return make_pairwise_evaluator(criterion, team);
  if (kind == EvaluatorKind::fast && criterion.degree >= 1) {
    auto transform = std::make_unique<FastTransform>(criterion.degree, criterion.symmetry, team);
    transform->allow_single_precision();
    return make_weyl_evaluator(std::move(transform), criterion, team);
  }
  return make_weyl_evaluator(make_transform(kind, criterion.degree, criterion.symmetry.fold),
                             criterion, team);
}

double evaluation_cost(EvaluatorKind kind, int degree, std::size_t points, int order_step) {
  const double t = degree + 1, n = static_cast<double>(points);
  if (kind == EvaluatorKind::pairwise) return 3.5e-11 * n * n * (t + 15);
  // Fitted to tests/bench/transform.cpp. The terms in t^2 and t^3 are tables, FFTs and ring sums.
  const double orders = t / order_step;
  if (kind == EvaluatorKind::direct)
    return 7e-7 + n * t * (5.8e-9 + 5.5e-10 * orders) + 1e-8 * t * orders;
  // Other folds gain up to a third from shorter rows too. With that in the model, a search prefers
  // their larger matrices, and `generate -t 131 --weighted` takes 1.6 times as long.
  const double columns = t / (order_step % 5 == 0 ? 5 : order_step % 3 == 0 ? 3 : 1);
  return 1.1e-5 + 2.8e-7 * n + t * (1e-8 * t + 4.2e-8 * columns + (6.6e-8 + 1.25e-10 * t) * orders);
}

EvaluatorKind cheapest_evaluator(int degree, std::size_t points, int order_step) {
  const auto cost = [&](EvaluatorKind kind) {
    return evaluation_cost(kind, degree, points, order_step);
  };
  // Preparing the fast transform for each accuracy is counted as 25 ms, which some 80 evaluations
  // share.
  constexpr double planning = 3e-4;
  return cost(EvaluatorKind::direct) <= cost(EvaluatorKind::fast) + planning ? EvaluatorKind::direct
                                                                             : EvaluatorKind::fast;
}

}  // namespace tdesign
