#include "tdesign/designs/descent/objective.hpp"

#include <algorithm>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

std::size_t evaluated_points(const Arrangement& arrangement) {
  const Group& group = arrangement.group();
  return arrangement.size() - arrangement.orbits * (group.order() - group.cosets.size());
}

EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement) {
  return cheapest_evaluator(degree, evaluated_points(arrangement), arrangement.group().axial.fold);
}

double evaluation_cost(int degree, const Arrangement& arrangement) {
  return evaluation_cost(cheapest_evaluator(degree, arrangement), degree,
                         evaluated_points(arrangement), arrangement.group().axial.fold);
}

DesignObjective::DesignObjective(int degree, const Unknowns& unknowns, EvaluatorKind kind,
                                 const Team& team)
    : group_(unknowns.arrangement().group()),
      orbits_(unknowns.arrangement().orbits),
      approximates_(kind == EvaluatorKind::fast),
      error_per_accuracy_((degree + 1) /
                          std::sqrt(static_cast<double>(unknowns.arrangement().size()))),
      points_(orbits_ * group_.cosets.size()),
      gradient_(orbits_) {
  Criterion criterion{degree, Weighting::by_degree, group_.axial};
  if (group_.order() > 1) criterion.multiplicities.assign(points_.size(), group_.axial.order());
  const Points fixed = unknowns.arrangement().fixed_points();
  points_.insert(points_.end(), fixed.begin(), fixed.end());
  if (group_.order() > 1) criterion.multiplicities.resize(points_.size(), 1);
  evaluator_ = make_evaluator(kind, criterion, team);
}

void DesignObjective::fix_accuracy(double accuracy) {
  accuracy_ = accuracy;
  approximates_ = false;
}

double DesignObjective::operator()(std::span<const double> x, std::span<double> gradient) {
  constexpr std::size_t chunk = 4096;
  parallel_for(orbits_, chunk, true, [&](std::size_t i) {
    const Vec3 p = points_[i] = Unknowns::point(x, i);
    for (std::size_t c = 1; c < group_.cosets.size(); ++c)
      points_[c * orbits_ + i] = group_.cosets[c](p);
  });
  // By symmetry every image of a point has the same gradient, but for rounding errors. Near the
  // end those matter, and only the mean over the images is the gradient of the computed value.
  const std::size_t images = residual_ < 1e-6 ? group_.cosets.size() : 1;
  gradient_.resize(images * orbits_);
  Evaluation evaluation;
  for (bool again = true; again;) {
    evaluation = evaluator_->evaluate(points_, gradient_, accuracy_);
    if (!approximates_) break;
    // A residual far below the last may be no more than the transform's error: look closer.
    const double needed = margin_ * evaluation.residual / error_per_accuracy_;
    again = needed < accuracy_ / 20 && accuracy_ > 1e-14;
    accuracy_ = std::min(accuracy_, needed);
  }
  residual_ = evaluation.residual;
  parallel_for(orbits_, chunk, true, [&](std::size_t i) {
    Vec3 sum = gradient_[i];
    for (std::size_t c = 1; c < images; ++c)
      sum = sum + group_.cosets[c].inverse(gradient_[c * orbits_ + i]);
    Unknowns::set_gradient(x, i, points_[i], 1 / static_cast<double>(images) * sum, gradient);
  });
  return evaluation.value / static_cast<double>(group_.order());
}

}  // namespace tdesign
