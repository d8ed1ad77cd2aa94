#include "tdesign/designs/run/resources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/descent/dense_model.hpp"
#include "tdesign/designs/descent/spread.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/search/candidates.hpp"
#include "tdesign/designs/search/even_out.hpp"
#include "tdesign/designs/search/schedule.hpp"
#include "tdesign/designs/start/starts.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

/// A start and a solve with room to spare take about as long as this many evaluations.
constexpr double evaluations_in_a_solve = 12;

/// For a search, that of its first attempt.
Arrangement first_arrangement(const Plan& plan) {
  if (plan.arrangement) return *plan.arrangement;
  Schedule schedule(search_options(plan.options));
  return schedule.arrangement(schedule.next_round(1).front().candidate);
}

double workers(const GenerateOptions& o) { return thread_count() * o.team->size(); }

double solving_seconds(const GenerateOptions& o, const Arrangement& arrangement) {
  return evaluations_in_a_solve * evaluation_cost(o.degree, arrangement) / workers(o);
}

/// The checks take all the points, whatever their symmetry.
double checking_seconds(const GenerateOptions& o, const Arrangement& arrangement) {
  const std::size_t n = arrangement.size();
  return 2 * evaluation_cost(cheapest_evaluator(o.degree, n), o.degree, n) / workers(o);
}

double memory_needed(const GenerateOptions& o, const Arrangement& arrangement) {
  const auto n = static_cast<double>(arrangement.size()),
             unknowns = static_cast<double>(Unknowns(arrangement).size());
  const std::size_t evaluated = evaluated_points(arrangement);
  const EvaluatorKind usual = o.method == Method::paper ? EvaluatorKind::pairwise
                                                        : cheapest_evaluator(o.degree, arrangement);
  const bool pairs = o.solver ? o.solver == Solver::lbfgs
                              : o.method != Method::paper && arrangement.slack(o.degree) < 0.8;
  double solving = 8 * unknowns * (pairs ? 28 : 7) +
                   evaluator_memory(o.evaluator.value_or(usual), o.degree, evaluated);
  if (o.solver == Solver::lm) solving += DenseModel::memory(arrangement);
  const double starting =
      o.start_points.empty() ? start_memory(o.start.value_or(Start::relaxed), o.degree, arrangement)
                             : 0;
  const double verifying =
      140 * n + evaluator_memory(EvaluatorKind::fast, o.degree, arrangement.size());
  const double most = std::max({solving, starting, verifying});
  const double spreading =
      mesh_aim(search_options(o), arrangement) && o.method != Method::paper
          ? spread_memory(arrangement) + evaluator_memory(usual, o.degree, evaluated)
          : 0;
  const bool zoned = arrangement.symmetry == Symmetry::none && o.start != Start::extremal &&
                     o.method != Method::paper &&
                     takes_newton_steps(descent_options(o), arrangement);
  // Every rank holds all the points, twice, before and after such a solve.
  return 30e6 +
         std::max(spreading, zoned && o.team->size() > 1 ? 48 * n + most / o.team->size() : most);
}

}  // namespace

void check_resources(const Plan& plan) {
  const GenerateOptions& o = plan.options;
  const Arrangement arrangement = first_arrangement(plan);
  GenerateOptions sharing = o;
  if (!plan.arrangement) sharing.team = &Team::alone();  // Each attempt of a search has one rank.
  require_memory(memory_needed(sharing, arrangement),
                 plan.arrangement ? fmt::format("t = {} with N = {}", o.degree, arrangement.size())
                                  : fmt::format("a search at t = {}", o.degree),
                 o.team->size_on_node());

  // A checkpoint keeps what was done, and given points may be nearly a design already.
  const double solving = solving_seconds(o, arrangement), limit = o.time_limit.value_or(HUGE_VAL);
  if (limit < solving / 4 && checking_seconds(o, arrangement) > 30 && o.checkpoint.empty() &&
      o.start_points.empty()) {
    throw InputError(
        message("`--time-limit {:g}` cannot be met: {} points at t = {} take at least {:.0f} s to "
                "solve; allow more time, or keep the work with `--checkpoint`",
                limit, arrangement.size(), o.degree, solving));
  }
}

double expected_seconds(const Plan& plan) {
  const GenerateOptions& o = plan.options;
  const Arrangement arrangement = first_arrangement(plan);
  const bool climbs = o.start == Start::extremal && !std::isfinite(plan.resumed.residual);
  // Its short transforms gain little from threads.
  double seconds = climbs ? extremal_cost(o.degree, arrangement) / std::sqrt(thread_count()) : 0;
  if (o.method == Method::paper) {
    const auto iterations = static_cast<double>(
        std::min(o.max_iterations.value_or(INT64_MAX), std::int64_t{100} + 11 * o.degree) -
        plan.resumed.iterations);
    seconds += std::max(iterations, 0.0) *
               evaluation_cost(o.evaluator.value_or(EvaluatorKind::pairwise), o.degree,
                               arrangement.size()) /
               workers(o);
  } else {
    seconds += solving_seconds(o, arrangement);
  }
  return std::min(seconds, o.time_limit.value_or(HUGE_VAL)) + checking_seconds(o, arrangement);
}

}  // namespace tdesign
