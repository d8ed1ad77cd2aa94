#include "tdesign/designs/descent/objective.hpp"

#include <algorithm>

#include "tdesign/harmonics/extended.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

std::size_t evaluated_points(const Arrangement& arrangement) {
  Arrangement fixed{arrangement.symmetry, 0, arrangement.axes};
  return arrangement.kept.size() + fixed.size() +
         arrangement.orbits * axial_view(arrangement.symmetry).maps.size();
}

EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement) {
  return cheapest_evaluator(degree, evaluated_points(arrangement),
                            axial_view(arrangement.symmetry).axial.fold);
}

double evaluation_cost(int degree, const Arrangement& arrangement) {
  return (arrangement.weighted ? 1.4 : 1) *
         evaluation_cost(cheapest_evaluator(degree, arrangement), degree,
                         evaluated_points(arrangement),
                         axial_view(arrangement.symmetry).axial.fold);
}

DesignObjective::DesignObjective(int degree, const Unknowns& unknowns, EvaluatorKind kind,
                                 const Team& team, Clearance clearance)
    : unknowns_(unknowns),
      clearance_(std::move(clearance)),
      group_(unknowns.arrangement().group()),
      view_(axial_view(unknowns.arrangement().symmetry)),
      orbits_(unknowns.arrangement().orbits),
      approximates_(kind == EvaluatorKind::fast),
      error_per_accuracy_((degree + 1) /
                          std::sqrt(static_cast<double>(unknowns.arrangement().size()))),
      points_(orbits_ * view_.maps.size()),
      gradient_(orbits_) {
  Criterion criterion{degree, Weighting::by_degree, view_.axial, {}, unknowns.degree_shift()};
  if (group_.order() > 1) {
    for (std::size_t k = 0; k < points_.size(); ++k)
      criterion.multiplicities.push_back(view_.axial.order() * share(k % orbits_));
  }
  for (const Vec3 p : unknowns.arrangement().fixed_points()) points_.push_back(view_.maps[0](p));
  if (group_.order() > 1) criterion.multiplicities.resize(points_.size(), 1);
  evaluator_ = make_evaluator(kind, criterion, team);
  if (!unknowns.arrangement().weighted) return;
  fixed_sizes_ = unknowns.arrangement().fixed_orbit_sizes();
  weights_.resize(points_.size());
  slopes_.resize(points_.size());
}

void DesignObjective::fix_accuracy(double accuracy) {
  accuracy_ = accuracy;
  approximates_ = false;
}

void DesignObjective::set_weights(std::span<const double> x) {
  for (std::size_t i = 0; i < orbits_; ++i) weights_[i] = unknowns_.weight(x, i);
  std::size_t place = orbits_;
  for (; place < orbits_ * view_.maps.size(); ++place) weights_[place] = weights_[place - orbits_];
  for (std::size_t k = 0; k < fixed_sizes_.size(); place += fixed_sizes_[k++])
    std::fill_n(&weights_[place], fixed_sizes_[k], unknowns_.weight(x, orbits_ + k));
}

double DesignObjective::finish_weights(std::span<double> gradient) {
  const auto order = static_cast<double>(group_.order()),
             count = static_cast<double>(unknowns_.arrangement().size());
  const std::size_t images = view_.maps.size(), first_fixed = orbits_ * images;
  Extended surplus = 0;
  for (std::size_t i = 0; i < orbits_; ++i) surplus += order * share(i) * (weights_[i] - 1);
  for (std::size_t i = first_fixed; i < weights_.size(); ++i) surplus += weights_[i] - 1;
  const double excess = narrowed(surplus) / count, pull = excess / unknowns_.degree_shift();
  residual_ /= 1 + excess;  // That of the weights once they are scaled to their sum.

  for (std::size_t i = 0; i < orbits_; ++i) {
    double sum = 0;
    for (std::size_t c = 0; c < images; ++c) sum += slopes_[c * orbits_ + i];
    unknowns_.set_weight_gradient(i, weights_[i],
                                  share(i) * (sum / static_cast<double>(images) + pull), gradient);
  }
  for (std::size_t k = 0, place = first_fixed; k < fixed_sizes_.size();
       place += fixed_sizes_[k++]) {
    double sum = 0;
    for (std::size_t i = place; i < place + fixed_sizes_[k]; ++i) sum += slopes_[i] + pull;
    unknowns_.set_weight_gradient(orbits_ + k, weights_[place], sum / order, gradient);
  }
  return count * excess * pull / 2;
}

double DesignObjective::add_clearance(std::span<const double> x, std::span<double> gradient) const {
  double term = 0;
  for (std::size_t i = 0; i < orbits_ && clearance_.acts(); ++i) {
    const Vec3 p = representative(i);
    clearance_.for_each_lack(p, unknowns_.arrangement().type(i), [&](double lack, Vec3 away) {
      term += lack * lack / 2;
      unknowns_.add_gradient(x, i, p, -lack * away, gradient);
    });
  }
  return term;
}

Evaluation DesignObjective::evaluate() {
  for (;;) {
    const Evaluation evaluation =
        weights_.empty()
            ? evaluator_->evaluate(points_, gradient_, accuracy_)
            : evaluator_->evaluate_weighted(points_, weights_, gradient_, slopes_, accuracy_);
    if (!approximates_) return evaluation;
    // A residual far below the last may be no more than the transform's error: look closer.
    const double needed = margin_ * evaluation.residual / error_per_accuracy_;
    const bool again = needed < accuracy_ / 20 && accuracy_ > 1e-14;
    accuracy_ = std::min(accuracy_, needed);
    if (!again) return evaluation;
  }
}

double DesignObjective::operator()(std::span<const double> x, std::span<double> gradient) {
  constexpr std::size_t chunk = 4096;
  parallel_for(orbits_, chunk, true, [&](std::size_t i) {
    const Vec3 p = unknowns_.point(x, i);
    for (std::size_t c = 0; c < view_.maps.size(); ++c) points_[c * orbits_ + i] = view_.maps[c](p);
  });
  // By symmetry every image of a point has the same gradient, but for rounding errors. Near the
  // end those matter, and only the mean over the images is the gradient of the computed value.
  const std::size_t images = residual_ < 1e-6 ? view_.maps.size() : 1;
  gradient_.resize(images * orbits_);
  if (!weights_.empty()) set_weights(x);
  const Evaluation evaluation = evaluate();
  residual_ = evaluation.residual;
  parallel_for(orbits_, chunk, true, [&](std::size_t i) {
    Vec3 sum{};
    for (std::size_t c = 0; c < images; ++c)
      sum = sum + view_.maps[c].inverse(gradient_[c * orbits_ + i]);
    const double weight = share(i) * (weights_.empty() ? 1 : weights_[i]);
    unknowns_.set_gradient(x, i, representative(i), weight / static_cast<double>(images) * sum,
                           gradient);
  });
  const double degree_zero = weights_.empty() ? 0 : finish_weights(gradient);
  return (evaluation.value + degree_zero) / static_cast<double>(group_.order()) +
         add_clearance(x, gradient);
}

}  // namespace tdesign
