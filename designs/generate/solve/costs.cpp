#include "tdesign/designs/generate/solve/costs.hpp"

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/designs/generate/solve/orbit_images.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {
namespace {

double cost_by(EvaluatorKind kind, int degree, const Arrangement& arrangement) {
  return evaluation_cost(kind, degree, evaluated_points(arrangement),
                         axial_view(arrangement.symmetry).axial.fold);
}

/// A descent without a matrix. The condition number, and with it the number of iterations, grows as
/// the slack shrinks. With weights and a few percent of slack, Gauss-Newton needs far less.
double matrix_free_cost(int degree, const Arrangement& arrangement) {
  const auto orbits = static_cast<double>(arrangement.orbits);
  const double slack = std::max(arrangement.slack(degree), 0.1 / (1 + orbits));
  const double iterations =
      arrangement.weighted && slack > 0.02 && newton_pays(degree, arrangement) ? 30 : 100;
  return iterations / slack * (evaluation_cost(degree, arrangement) + 8e-8 * orbits);
}

double dense_memory(const Arrangement& arrangement) {
  return 8 * std::pow(static_cast<double>(Unknowns(arrangement).dimension()), 2);
}

/// A matrix may take a quarter of the memory, since each thread of a search can have one.
double most_for_matrix() {
  static const double most = std::min(1e9, memory_limit() / 4);
  return most;
}

bool matrix_beats_gradients(int degree, const Arrangement& arrangement) {
  return arrangement.slack(degree) < tuned::dense_slack &&
         dense_memory(arrangement) < most_for_matrix() &&
         dense_cost(degree, arrangement) < matrix_free_cost(degree, arrangement);
}

/// The factor by which a symmetry speeds up the verifier, which makes use only of a cyclic group.
int checked_fold(const Arrangement& arrangement) {
  return arrangement.is_cyclic() ? arrangement.group().axial.fold : 1;
}

double dense_extremal_cost(const Arrangement& arrangement) {
  const auto n = static_cast<double>(arrangement.size());
  return n * n * (1e-6 + 1e-9 * n);
}

}  // namespace

std::size_t evaluated_points(const Arrangement& arrangement) {
  const Arrangement fixed{arrangement.symmetry, 0, arrangement.axes, arrangement.kept};
  return fixed.size() + arrangement.orbits * axial_view(arrangement.symmetry).maps.size();
}

EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement) {
  return cheapest_evaluator(degree, evaluated_points(arrangement),
                            axial_view(arrangement.symmetry).axial.fold);
}

double evaluation_cost(int degree, const Arrangement& arrangement) {
  return (arrangement.weighted ? 1.4 : 1) *
         cost_by(cheapest_evaluator(degree, arrangement), degree, arrangement);
}

bool newton_suits(const Arrangement& arrangement) {
  return !arrangement.weighted || arrangement.types().on_mirrors.empty();
}

bool newton_pays(int degree, const Arrangement& arrangement) {
  if (!newton_suits(arrangement)) return false;
  // An inner step costs a third of a fast evaluation.
  const double fast = cost_by(EvaluatorKind::fast, degree, arrangement);
  return std::min(evaluation_cost(degree, arrangement), fast) >=
         std::max(fast / 3, tuned::least_for_newton);
}

double dense_step_cost(int degree, const Arrangement& arrangement) {
  const Group& group = arrangement.group();
  const auto n = static_cast<double>(arrangement.orbits);
  const double rotations = static_cast<double>(group.order()) / (group.axial.inversion ? 2 : 1);
  const double assembly = 5e-11 * n * (n + 32) * rotations * (std::min(degree, 80) + 20) *
                          (arrangement.weighted ? 2 : 1);
  const auto order = static_cast<double>(Unknowns(arrangement).dimension());
  const double factorisation = order * order * order / 3 / 35e9;
  constexpr double corrections = 24;
  return assembly + factorisation +
         corrections * (evaluation_cost(degree, arrangement) + 1e-9 * order * order);
}

double dense_cost(int degree, const Arrangement& arrangement) {
  return 30 * dense_step_cost(degree, arrangement);
}

bool dense_solver_pays(int degree, const Arrangement& arrangement) {
  return matrix_beats_gradients(degree, arrangement) && !dense_finish_pays(degree, arrangement);
}

bool dense_finish_pays(int degree, const Arrangement& arrangement) {
  const double slack = arrangement.slack(degree);
  // With less slack, the softest directions are lost in single precision. Rules need fewer
  // products.
  if (arrangement.weighted || slack < tuned::least_slack ||
      Unknowns(arrangement).dimension() < tuned::least_for_dense_finish ||
      !newton_pays(degree, arrangement))
    return false;
  // The factor takes 0.7 of a step in double precision, and a product a sixth of an evaluation.
  return single_factor_memory(arrangement) < most_for_matrix() &&
         0.7 * dense_step_cost(degree, arrangement) <
             tuned::linear_products / slack * evaluation_cost(degree, arrangement) / 6;
}

double attempt_cost(int degree, const Arrangement& arrangement) {
  const double start = 2e-4 + 300 * evaluation_cost(degree, arrangement);  // And the first descent.
  return start + (matrix_beats_gradients(degree, arrangement)
                      ? dense_cost(degree, arrangement)
                      : matrix_free_cost(degree, arrangement));
}

double least_solving_cost(int degree, const Arrangement& arrangement) {
  return 22 * evaluation_cost(degree, arrangement);
}

double checking_cost(int degree, const Arrangement& arrangement) {
  const int fold = checked_fold(arrangement);
  const std::size_t points = arrangement.size() / fold;
  return 2 * evaluation_cost(cheapest_evaluator(degree, points, fold), degree, points, fold);
}

double checking_memory(int degree, const Arrangement& arrangement) {
  const int fold = checked_fold(arrangement);
  const auto n = static_cast<double>(arrangement.size());
  // A file of the points is made in memory, where it grows and is then copied.
  return std::max(
      130 * n, (24 + 116.0 / fold) * n +
                   evaluator_memory(EvaluatorKind::fast, degree, arrangement.size() / fold, fold));
}

double nearby_try_cost(int degree, const Arrangement& arrangement) {
  const double spreading =
      60 * (evaluation_cost(degree, arrangement) + 3e-7 * static_cast<double>(arrangement.orbits));
  return 3 * spreading + attempt_cost(degree, arrangement) / 3;
}

double extremal_cost(int degree, const Arrangement& arrangement) {
  return std::min(dense_extremal_cost(arrangement),
                  ascent_cost(extremal_degree(degree, arrangement.size()), arrangement));
}

bool ascent_pays(int degree, const Arrangement& arrangement) {
  return extremal_cost(degree, arrangement) < dense_extremal_cost(arrangement);
}

int extremal_degree(int degree, std::size_t points) {
  while (harmonic_count(degree) < points) ++degree;
  return degree;
}

double ascent_saving(int degree, const Arrangement& arrangement) {
  const auto order = static_cast<double>(arrangement.group().order());
  const double most =
      tuned::symmetric_saving * std::min(1.0, std::cbrt(tuned::quickest_degree / degree));
  return order < 3 ? order : std::max(most, 2.0);
}

std::int64_t ascent_steps(int degree, const Arrangement& arrangement) {
  return std::llround((1500 + 30 * degree) / ascent_saving(degree, arrangement));
}

double ascent_cost(int degree, const Arrangement& arrangement) {
  // The constant is fitted to small sets, where a step costs more than its transforms.
  return 0.8 * static_cast<double>(ascent_steps(degree, arrangement)) *
         (evaluation_cost(EvaluatorKind::fast, degree, arrangement.size()) + 1.5e-4);
}

double descent_memory(Solver solver, EvaluatorKind kind, int degree,
                      const Arrangement& arrangement) {
  // With less slack, Gauss-Newton keeps its recent steps.
  const bool remembers =
      solver == Solver::lbfgs || (solver == Solver::gn && arrangement.slack(degree) < 0.8);
  const double vectors = remembers ? 28 : 7;
  const std::size_t points =
      kind == EvaluatorKind::pairwise ? arrangement.size() : evaluated_points(arrangement);
  return 8 * vectors * static_cast<double>(Unknowns(arrangement).size()) +
         evaluator_memory(kind, degree, points, axial_view(arrangement.symmetry).axial.fold) +
         (solver == Solver::lm ? dense_memory(arrangement) : 0);
}

double single_factor_memory(const Arrangement& arrangement) {
  return dense_memory(arrangement) / 4;
}

double spread_memory(int degree, const Arrangement& arrangement) {
  return 8.0 * 18 * static_cast<double>(Unknowns(arrangement).size()) +
         200.0 * static_cast<double>(arrangement.orbits) +
         50.0 * static_cast<double>(arrangement.size()) +
         evaluator_memory(cheapest_evaluator(degree, arrangement), degree,
                          evaluated_points(arrangement),
                          axial_view(arrangement.symmetry).axial.fold);
}

}  // namespace tdesign
