#include "tdesign/designs/generate/plan/resources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

double workers(const Request& o) { return thread_count() * o.team->size(); }

double checking_seconds(const Request& o, const Recipe& recipe) {
  return checking_cost(o.degree, recipe.arrangement) / workers(o);
}

double solving_seconds(const Request& o, const Recipe& recipe) {
  return least_solving_cost(o.degree, recipe.arrangement) / workers(o);
}

double start_memory(const Request& o, const Arrangement& arrangement) {
  const auto n = static_cast<double>(arrangement.size());
  if (o.start == Start::extremal) {
    const int degree = extremal_degree(o.degree, arrangement.size());
    return ascent_pays(o.degree, arrangement)
               ? 150 * n + evaluator_memory(EvaluatorKind::fast, degree, arrangement.size())
               : 8 * n * n;
  }
  if (o.start != Start::relaxed) return 24 * n;
  if (!arrangement.weighted) return 100.0 * static_cast<double>(arrangement.orbits);
  const int degree = relaxation_degree(arrangement.size());
  return descent_memory(Solver::lbfgs, cheapest_evaluator(degree, arrangement), degree,
                        arrangement);
}

/// The most bytes that any stage needs, or that verifying the result does.
double memory_needed(const Request& o, const Recipe& recipe) {
  const Arrangement& arrangement = recipe.arrangement;
  if (recipe.has(Stage::Kind::search)) return memory_needed(o, recipe_for_attempt(o, arrangement));
  const auto n = static_cast<double>(arrangement.size());
  double most = checking_memory(o.degree, arrangement);
  if (recipe.has(Stage::Kind::start)) most = std::max(most, start_memory(o, arrangement));
  // A large set seldom gets past Gauss-Newton, or past the second of the other solvers.
  const std::vector<SolverTurn>& turns = recipe.descent.turns;
  const std::size_t reached = turns.front().solver == Solver::gn ? 1 : 2;
  for (const SolverTurn& d : std::span(turns).first(std::min(reached, turns.size())))
    most = std::max(most, descent_memory(d.solver, d.evaluator, o.degree, arrangement));
  if (std::ranges::any_of(turns, &SolverTurn::in_single)) most += single_factor_memory(arrangement);
  // Each rank has its own zone, but holds all the points, twice, before and after such a solve.
  const int ranks = recipe.descent.team->size();
  if (ranks > 1 && turns.front().solver == Solver::gn && arrangement.symmetry == Symmetry::none &&
      o.start != Start::extremal)
    most = 48 * n + most / ranks;
  if ((recipe.has(Stage::Kind::even_out) && (!recipe.by_discs || o.max_mesh_ratio)) ||
      recipe.has(Stage::Kind::nearby))
    most = std::max(most, spread_memory(o.degree, arrangement));
  return 30e6 + most;
}

}  // namespace

void check_resources(const Request& o, const Recipe& recipe) {
  const std::size_t n = recipe.arrangement.size();
  require_memory(memory_needed(o, recipe),
                 recipe.has(Stage::Kind::search) ? fmt::format("a search at t = {}", o.degree)
                                                 : fmt::format("t = {} with N = {}", o.degree, n),
                 o.team->size_on_node());

  // A checkpoint keeps what was done, and given points may be nearly a design already.
  const double solving = solving_seconds(o, recipe), limit = o.time_limit.value_or(HUGE_VAL);
  if (limit < solving / 4 && checking_seconds(o, recipe) > 30 && o.checkpoint.empty() &&
      o.start_points.empty()) {
    throw InputError(
        message("`--time-limit {:g}` cannot be met: {} points at t = {} take at least {:.0f} s to "
                "solve; allow more time, or keep the work with `--checkpoint`",
                limit, n, o.degree, solving));
  }
}

double expected_seconds(const Request& o, const Recipe& recipe, const Solution& resumed) {
  const bool climbs = o.start == Start::extremal && !std::isfinite(resumed.residual);
  // The short transforms of an ascent gain little from threads.
  double seconds =
      climbs ? extremal_cost(o.degree, recipe.arrangement) / std::sqrt(thread_count()) : 0;
  if (recipe.has(Stage::Kind::paper)) {
    const auto iterations = static_cast<double>(
        std::min(o.max_iterations.value_or(INT64_MAX), paper_iterations(o.degree)) -
        resumed.iterations);
    seconds += std::max(iterations, 0.0) *
               evaluation_cost(recipe.descent.turns.front().evaluator, o.degree,
                               recipe.arrangement.size()) /
               workers(o);
  } else {
    seconds += solving_seconds(o, recipe);
  }
  return std::min(seconds, o.time_limit.value_or(HUGE_VAL)) + checking_seconds(o, recipe);
}

}  // namespace tdesign
