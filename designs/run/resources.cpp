#include "tdesign/designs/run/resources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/descent/costs.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/start/starts.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

double workers(const Request& o) { return thread_count() * o.team->size(); }

double checking_seconds(const Plan& plan) {
  return checking_cost(plan.request.degree, plan.recipe.arrangement) / workers(plan.request);
}

double solving_seconds(const Plan& plan) {
  return least_solving_cost(plan.request.degree, plan.recipe.arrangement) / workers(plan.request);
}

double start_memory(const Request& o, const Arrangement& arrangement) {
  const auto n = static_cast<double>(arrangement.size());
  if (o.start == Start::extremal) {
    const int degree = extremal_degree(o.degree, arrangement.size());
    return climb_pays(o.degree, arrangement)
               ? 150 * n + evaluator_memory(EvaluatorKind::fast, degree, arrangement.size())
               : 8 * n * n;
  }
  if (o.start != Start::relaxed) return 24 * n;
  if (!arrangement.weighted) return 100.0 * static_cast<double>(arrangement.orbits);
  const int degree = relaxation_degree(arrangement.size());
  return descent_memory(Solver::lbfgs, cheapest_evaluator(degree, arrangement), degree,
                        arrangement);
}

/// The most that any stage needs, or the checks.
double memory_needed(const Request& o, const Recipe& recipe) {
  const Arrangement& arrangement = recipe.arrangement;
  if (recipe.has(Stage::Kind::search)) return memory_needed(o, recipe_for_attempt(o, arrangement));
  const auto n = static_cast<double>(arrangement.size());
  double most = checking_memory(o.degree, arrangement);
  if (recipe.has(Stage::Kind::start)) most = std::max(most, start_memory(o, arrangement));
  // A large set seldom gets past Gauss-Newton, or past the second of the other solvers.
  const std::vector<Descent>& descents = recipe.descent.descents;
  const std::size_t reached = descents.front().solver == Solver::gn ? 1 : 2;
  for (const Descent& d : std::span(descents).first(std::min(reached, descents.size())))
    most = std::max(most, descent_memory(d.solver, d.evaluator, o.degree, arrangement));
  if (std::ranges::any_of(descents, &Descent::in_single)) most += single_factor_memory(arrangement);
  // Each rank has its own zone, but holds all the points, twice, before and after such a solve.
  const int ranks = recipe.descent.team->size();
  if (ranks > 1 && descents.front().solver == Solver::gn &&
      arrangement.symmetry == Symmetry::none && o.start != Start::extremal)
    most = 48 * n + most / ranks;
  if ((recipe.has(Stage::Kind::even_out) && (!recipe.mends || o.max_mesh_ratio)) ||
      recipe.has(Stage::Kind::walk))
    most = std::max(most, spread_memory(o.degree, arrangement));
  return 30e6 + most;
}

}  // namespace

void check_resources(const Plan& plan) {
  const Request& o = plan.request;
  const std::size_t n = plan.recipe.arrangement.size();
  require_memory(memory_needed(o, plan.recipe),
                 plan.recipe.has(Stage::Kind::search)
                     ? fmt::format("a search at t = {}", o.degree)
                     : fmt::format("t = {} with N = {}", o.degree, n),
                 o.team->size_on_node());

  // A checkpoint keeps what was done, and given points may be nearly a design already.
  const double solving = solving_seconds(plan), limit = o.time_limit.value_or(HUGE_VAL);
  if (limit < solving / 4 && checking_seconds(plan) > 30 && o.checkpoint.empty() &&
      o.start_points.empty()) {
    throw InputError(
        message("`--time-limit {:g}` cannot be met: {} points at t = {} take at least {:.0f} s to "
                "solve; allow more time, or keep the work with `--checkpoint`",
                limit, n, o.degree, solving));
  }
}

double expected_seconds(const Plan& plan) {
  const Request& o = plan.request;
  const Recipe& recipe = plan.recipe;
  const bool climbs = o.start == Start::extremal && !std::isfinite(plan.resumed.residual);
  // Its short transforms gain little from threads.
  double seconds =
      climbs ? extremal_cost(o.degree, recipe.arrangement) / std::sqrt(thread_count()) : 0;
  if (recipe.has(Stage::Kind::paper)) {
    const auto iterations = static_cast<double>(
        std::min(o.max_iterations.value_or(INT64_MAX), paper_iterations(o.degree)) -
        plan.resumed.iterations);
    seconds += std::max(iterations, 0.0) *
               evaluation_cost(recipe.descent.descents.front().evaluator, o.degree,
                               recipe.arrangement.size()) /
               workers(o);
  } else {
    seconds += solving_seconds(plan);
  }
  return std::min(seconds, o.time_limit.value_or(HUGE_VAL)) + checking_seconds(plan);
}

}  // namespace tdesign
