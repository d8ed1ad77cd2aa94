#include "tdesign/designs/generate/solve/problem.hpp"

#include <utility>

#include "tdesign/harmonics/extended.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

WeylProblem::WeylProblem(int degree, const Unknowns& unknowns, EvaluatorKind kind, const Team& team)
    : degree_(degree),
      unknowns_(unknowns),
      kind_(kind),
      team_(team),

      images_(unknowns_, kind),
      order_(static_cast<double>(unknowns.arrangement().group().order())),
      total_(static_cast<double>(unknowns.total())),
      cosets_(unknowns.arrangement().group().order() / images_.axial().order()) {}

void WeylProblem::place(std::span<const double> x, bool unit) {
  points_ = images_.place(x, unit);
  if (!unknowns_.arrangement().weighted) return;
  weights_.resize(points_.size());
  values_.resize(points_.size());
  parallel_for(points_.size(), 4096, true,
               [&](std::size_t k) { weights_[k] = unknowns_.weight(x, images_.orbit(k)); });
}

std::span<Vec3> WeylProblem::room_for_gradients(std::size_t count, std::span<double> v) {
  if (are_representatives(count)) return unknowns_.triples(v);
  gradients_.resize(count);
  return gradients_;
}

void WeylProblem::pull_back(std::span<const double> x, std::span<const Vec3> gradients,
                            std::size_t cosets, double factor, std::span<double> v) const {
  const std::span<Vec3> sums = unknowns_.triples(v);
  const std::span<double> by_weight = v.subspan(3 * sums.size());
  const bool in_place = are_representatives(gradients.size());
  std::ranges::fill(in_place ? by_weight : v, 0.0);
  for (std::size_t k = 0; !in_place && k < gradients.size(); ++k)
    sums[images_.orbit(k)] = sums[images_.orbit(k)] + images_.map(k).inverse(gradients[k]);
  for (std::size_t k = 0; k < values_.size(); ++k) {
    by_weight[images_.orbit(k)] += factor * images_.multiplicity(k) / order_ *
                                   unknowns_.weight_slope(weights_[k]) * values_[k];
  }
  if (zoned_) team_.sum(v);
  parallel_for(sums.size(), 4096, true, [&](std::size_t i) {
    const double pull =
        factor * unknowns_.share(i) * (by_weight.empty() ? 1 : unknowns_.weight(x, i));
    unknowns_.set_gradient(x, i, in_place ? points_[i] : unknowns_.point(x, i),
                           pull / static_cast<double>(cosets) * sums[i], v);
  });
}

Evaluation WeylObjective::evaluate(std::span<Vec3> gradients) {
  if (!evaluator_) {
    Criterion criterion{
        degree_, Weighting::by_degree, images_.axial(), {}, unknowns_.degree_shift()};
    for (std::size_t k = 0; order_ > 1 && k < images_.size(); ++k)
      criterion.multiplicities.push_back(images_.multiplicity(k));
    evaluator_ = make_evaluator(kind_, criterion, team_);
  }
  for (;;) {
    const Evaluation evaluation =
        weights_.empty()
            ? evaluator_->evaluate(points_, gradients, accuracy_)
            : evaluator_->evaluate_weighted(points_, weights_, gradients, values_, accuracy_);
    if (!approximates_) return evaluation;
    // A residual far below the last may be no more than the transform's error, so it is computed
    // again with more digits.
    const double needed = margin_ * evaluation.residual / ((degree_ + 1) / std::sqrt(total_));
    const bool again = needed < accuracy_ / 20 && accuracy_ > 1e-14;
    accuracy_ = std::min(accuracy_, needed);
    if (!again) return evaluation;
  }
}

double WeylObjective::operator()(std::span<const double> x, std::span<double> gradient) {
  place(x, false);
  // By symmetry every image of a point has the same gradient, but for rounding errors. Near the
  // end those matter, and only the mean over the images is the gradient of the computed value.
  const Arrangement& arrangement = unknowns_.arrangement();
  const std::size_t cosets = residual_ < 1e-6 ? cosets_ : 1;
  const std::span<Vec3> gradients = room_for_gradients(cosets * arrangement.orbits, gradient);
  const Evaluation evaluation = evaluate(gradients);
  double value = evaluation.value;
  residual_ = evaluation.residual;
  if (!weights_.empty()) {
    Extended surplus = 0;
    for (std::size_t k = 0; k < weights_.size(); ++k)
      surplus += images_.multiplicity(k) * (weights_[k] - 1);
    const double excess = narrowed(surplus) / total_, pull = excess / unknowns_.degree_shift();
    for (double& each : values_) each += pull;
    value += total_ * excess * pull / 2;
    residual_ /= 1 + excess;  // This is the residual once the weights are scaled to their sum.
  }
  pull_back(x, gradients, cosets, 1, gradient);
  value /= order_;
  for (std::size_t i = 0; i < arrangement.orbits && clearance_.acts(); ++i) {
    const Vec3 p = unknowns_.point(x, i);
    clearance_.for_each_lack(p, arrangement.type(i), [&](double lack, Vec3 away) {
      value += lack * lack / 2;
      unknowns_.add_gradient(x, i, p, -lack * away, gradient);
    });
  }
  return value;
}

std::size_t WeylResiduals::equations() {
  if (!linear_) {
    linear_ = std::make_unique<Linearisation>(degree_, images_.axial(), unknowns_.total(), team_,
                                              unknowns_.degree_shift(), kind_);
  }
  return linear_->size();
}

void WeylResiduals::place_own(std::span<const double> x) {
  // A member that has only a part of the unknowns has its zone already.
  const bool shared = team_.size() > 1 && unknowns_.arrangement().size() == unknowns_.total();
  const bool halved = images_.axial().order() > images_.axial().fold;
  if ((shared || halved) && !std::exchange(zoned_, true)) images_.keep_zone(x, team_);
  place(x, true);
  if (weights_.empty() && (order_ == 1 || !factors_.empty())) return;
  factors_.resize(points_.size());
  for (std::size_t k = 0; k < factors_.size(); ++k)
    factors_[k] = images_.multiplicity(k) * weight(k);
}

void WeylResiduals::estimate_gradient(std::span<const double> x, std::span<double> gradient) {
  estimate_.resize(equations());
  place_own(x);
  linear_->linearise(points_);
  linear_->estimate(factors_, estimate_);
  const std::span<Vec3> gradients = room_for_gradients(images_.moving(), gradient);
  linear_->multiply_transposed(estimate_, gradients, values_);
  pull_back(x, gradients, cosets_, 1, gradient);
}

/// The transform's error in the residual is a hundredth of the accuracy that it is asked for.
WeylResiduals::Misfit WeylResiduals::residuals(std::span<const double> x, double expected,
                                               std::span<float> f) {
  place_own(x);
  const double per_residual = 0.03 * std::sqrt(total_) / (degree_ + 1);
  for (;;) {
    const double accuracy = std::min(per_residual * expected, 1e-3);
    const auto [value, residual] = linear_->evaluate(points_, factors_, accuracy, f);
    expected = residual;
    if (per_residual * residual < accuracy / 10 && accuracy >= 1e-14) continue;
    if (order_ > 1) {
      for (float& entry : f) entry *= static_cast<float>(1 / std::sqrt(order_));
    }
    return {value / order_, residual};
  }
}

double WeylResiduals::dot(std::span<const double> v, std::span<const double> w) const {
  double product = tdesign::dot(v, w);
  if (!zoned_) team_.sum({&product, 1});
  return product;
}

void WeylResiduals::linearise(std::span<const double> x) {
  x_ = x;
  const Arrangement& arrangement = unknowns_.arrangement();
  linear_->linearise(weights_.empty() ? points_.first(images_.moving()) : points_);
  if (weights_.empty() && arrangement.mirror_orbits() == 0) return;
  std::vector<double> sizes(arrangement.weight_count());
  if (arrangement.weighted) {
    for (const std::size_t orbit : arrangement.fixed_orbits()) ++sizes[orbit];
  }
  gains_.resize(weights_.empty() ? images_.moving() : images_.size());
  for (std::size_t k = 0; k < gains_.size(); ++k) {
    const std::size_t orbit = images_.orbit(k);
    const bool moves = k < images_.moving();
    const double square = moves ? std::pow(unknowns_.share(orbit), 2)
                                : sizes[orbit] / (order_ * images_.axial().order());
    const double slope = weights_.empty() ? 0 : unknowns_.weight_slope(weights_[k]);
    gains_[k] = {static_cast<float>(moves ? square * weight(k) * weight(k) : 0),
                 static_cast<float>(square * slope * slope)};
  }
}

void WeylResiduals::multiply(std::span<const double> v, std::span<float> out) {
  Points moves(images_.moving());
  for (std::size_t k = 0; k < images_.size(); ++k) {
    const double factor = images_.multiplicity(k) / std::sqrt(order_);
    const std::size_t i = images_.orbit(k);
    if (k < moves.size())
      moves[k] =
          factor * weight(k) * images_.map(k)(unknowns_.confined(unknowns_.triples(v)[i], i));
    if (k < values_.size())
      values_[k] = factor * unknowns_.weight_slope(weights_[k]) * v[unknowns_.weight_entry(i)];
  }
  linear_->multiply(moves, values_, out);
}

void WeylResiduals::multiply_transposed(std::span<const float> u, std::span<double> v) {
  const std::span<Vec3> gradients = room_for_gradients(images_.moving(), v);
  linear_->multiply_transposed(u, gradients, values_);
  pull_back(x_, gradients, cosets_, std::sqrt(order_), v);
}

}  // namespace tdesign
