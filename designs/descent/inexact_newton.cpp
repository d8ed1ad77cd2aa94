#include "tdesign/designs/descent/inexact_newton.hpp"

#include "tdesign/designs/descent/axial_view.hpp"
#include "tdesign/lib/vector_algebra.hpp"

namespace tdesign {

InexactNewton::InexactNewton(int degree, const Arrangement& arrangement, Points representatives,
                             const Team& team)
    : degree_(degree),
      arrangement_(arrangement),
      team_(team),
      points_(std::move(representatives)),
      images_(arrangement, points_, team),
      own_orbits_(points_.size()),
      equations_(std::in_place, degree, axial_view(arrangement.symmetry).axial, arrangement.size(),
                 team),
      inner_(
          equations_->size(), [this](auto in, auto out) { equations_->apply(in, out); },
          [&team](auto values) { team.sum(values); }),
      f_(equations_->size()),
      curvature_(0.5 * degree / std::sqrt(static_cast<double>(arrangement.size()))) {
  if (images_.are_representatives())
    points_.insert(points_.end(), images_.fixed().begin(), images_.fixed().end());
}

/// The transform's error in the residual is a hundredth of the accuracy that it is asked for.
Evaluation InexactNewton::evaluate(const Points& state, double expected_residual) {
  if (!images_.are_representatives()) images_.fill(state, places_);
  const Points& points = images_.are_representatives() ? state : places_;
  const double per_residual =
      0.03 * std::sqrt(static_cast<double>(arrangement_.size())) / (degree_ + 1);
  for (;;) {
    const double accuracy = std::min(per_residual * expected_residual, 1e-3);
    const Evaluation found = equations_->evaluate(points, images_.multiplicities(), accuracy, f_);
    ++state_.evaluations;
    if (!(per_residual * found.residual < accuracy / 10) || accuracy < 1e-14) return found;
    expected_residual = found.residual;
  }
}

/// Stops where the model's own error, from curvature or from single precision, would dominate.
void InexactNewton::solve_linear(double aim, const Observer& observe) {
  const double size = std::sqrt(2 * now_.value);
  const double floor = std::max(1e-3, aim / now_.residual);
  equations_->linearise(
      std::span(images_.are_representatives() ? points_ : places_).first(images_.moving()));
  inner_.start(f_, -1 / size);
  while (inner_.step()) {
    ++state_.evaluations;
    ++state_.iteration;
    const double left = inner_.residual_norm();
    state_.value = now_.value * left * left;
    state_.gradient_norm = size * std::sqrt(inner_.residual_energy());
    state_.accepted = false;
    if (left <= floor || curvature_ * size * inner_.solution_energy() >= left) break;
    if (!observe(state_, model_residual())) break;
  }
}

bool InexactNewton::take_step() {
  const double size = std::sqrt(2 * now_.value);
  if (trial_.empty()) trial_ = points_;
  if (images_.are_representatives()) {
    equations_->moves(inner_.solution(), std::span(trial_).first(own_orbits_));
  } else {
    moves_.resize(images_.moving());
    equations_->moves(inner_.solution(), moves_);
    images_.gather(moves_, trial_);
  }
  parallel_for(own_orbits_, 4096, true,
               [&](std::size_t i) { trial_[i] = normalised(points_[i] + size * trial_[i]); });
  Evaluation next = evaluate(trial_, model_residual());

  const std::span<const float> predicted = inner_.residual();
  auto error = chunked_sums<1>(f_.size(), [&](std::size_t begin, std::size_t end) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = begin; i < end; ++i) sum += std::pow(f_[i] + size * predicted[i], 2);
    return std::array{sum};
  });
  team_.sum(error);
  curvature_ = std::sqrt(error[0]) / (size * size * inner_.solution_energy());

  for (int halvings = 0; !(next.value < now_.value); ++halvings) {
    if (halvings == 3) return false;
    parallel_for(own_orbits_, 4096, true,
                 [&](std::size_t i) { trial_[i] = normalised(points_[i] + trial_[i]); });
    next = evaluate(trial_, now_.residual);
  }
  points_.swap(trial_);
  now_ = next;
  return true;
}

void InexactNewton::run(double aim, const Observer& observe) {
  now_ = evaluate(points_, 1);
  state_.value = now_.value;
  while (observe(state_, now_.residual)) {
    solve_linear(aim, observe);
    if (!(inner_.solution_energy() > 0) || !take_step()) break;
    state_.value = now_.value;
    state_.accepted = true;
  }
  equations_.reset();  // Makes room for representatives().
}

Points InexactNewton::representatives() const {
  return images_.everyones(std::span(points_).first(own_orbits_));
}

}  // namespace tdesign
