#include "tdesign/designs/run/job.hpp"

#include <algorithm>

#include "tdesign/designs/catalogue/entry_points.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/run/outcome.hpp"
#include "tdesign/designs/search/carry_out.hpp"
#include "tdesign/designs/search/even_out.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

/// The paper's rule ends near 1e-8 t.
double expected_residual(const Request& o) {
  return o.method == Method::paper ? 1e-8 * o.degree : o.goal();
}

/// The paper's test is part of the paper's method, so at its degrees it takes whatever time it
/// needs.
SigmaMode sigma_effort(const Request& o, Stop stop) {
  const bool published = o.method == Method::paper && o.degree <= 127 && stop != Stop::time_limit;
  return published && o.sigma == SigmaMode::automatic ? SigmaMode::full : o.sigma;
}

/// A square basis matrix is so ill-conditioned, unless the start has seen to it, that at these
/// degrees no search for sigma_min ends within the time for the checks.
bool sigma_is_out_of_reach(const Request& o, std::size_t points) {
  return o.degree >= 100 && o.start && o.start != Start::extremal && !o.min_sigma &&
         points == harmonic_count(o.degree);
}

}  // namespace

Job::Job(const GenerateOptions& options)
    : plan_(make_plan(options)),
      shells_(plan_.request),
      monitor_(options.progress, plan_.request.time_limit, expected_residual(plan_.request),
               *options.team),
      checkpoints_(plan_, monitor_) {}

Solution Job::find() {
  const Watch poll = [&](const Progress& progress) { return monitor_.report(progress); };
  const SolutionWatch watch = [&](const Progress& progress, const auto& best) {
    checkpoints_.save_if_due(best);
    poll(progress);
    return monitor_.agree();
  };
  // Setting up the solver would keep the points from being saved, and a climb from being resumed.
  const auto ends_at_start = [&] {
    return monitor_.halt() == Stop::interrupted || options().start == Start::extremal;
  };
  Random random(options().seed);
  return carry_out(options(), plan_.recipe, std::move(plan_.resumed), random,
                   {watch, poll, ends_at_start});
}

Run Job::run_of(const Solution& solution) const {
  const Request& o = options();
  return {.method = method_names(o.method),
          .solver = solver_names(solution.solver),
          .evaluator = evaluator_names(solution.evaluator),
          .start = o.start ? start_names(*o.start) : "file",
          .symmetry = symmetry_names(solution.arrangement.symmetry),
          .orbits = static_cast<std::int64_t>(solution.arrangement.general_orbits()),
          .seed = o.seed,
          .threads = thread_count(),
          .iterations = solution.iterations,
          .evaluations = solution.evaluations,
          .attempts = solution.attempts,
          .seconds = monitor_.seconds(),
          .stop_reason = stop_names(stop_),
          .options = command_line_of(o),
          .stages = names_of_stages(plan_.recipe)};
}

Design Job::solve() {
  Design design = shells_.parts.empty() ? solve_whole() : solve_by_shell();
  const Request& o = options();
  design.shells = lasting_shells(o);
  if (o.label) o.label(design);
  if (!o.start_points.empty() && o.resume.empty())
    design.run.value().largest_move =
        largest_move(o.start_points, std::span(design.points).subspan(o.keep.size()));
  design.warnings.insert(design.warnings.end(), shells_.warnings.begin(), shells_.warnings.end());
  return design;
}

Design Job::solve_by_shell() {
  const Request& o = options();
  Design whole{.points = o.start_points,
               .report = {.degree = o.degree, .points = o.start_points.size()}};
  for (std::size_t k = 0; k < shells_.parts.size(); ++k) {
    GenerateOptions own = shells_.parts[k];
    // Each shell may have its share of the time.
    if (o.time_limit) own.time_limit = *o.time_limit / static_cast<double>(shells_.parts.size());
    Job job(own);
    Design part = job.solve_whole();
    const auto failure = job.check(part);
    const Shell& shell = o.start_shells[k];
    for (std::size_t j = 0; j < shell.members.size(); ++j)
      whole.points[shell.members[j]] = part.points[j];
    for (const std::string& warning : part.warnings)
      whole.warnings.push_back(about(shell) + warning);
    if (!shell_failure_) stop_ = job.stop_;
    if (failure && !shell_failure_) shell_failure_ = about(shell) + *failure;
    Run run = part.run.value();
    if (whole.run) {
      run.iterations += whole.run->iterations;
      run.evaluations += whole.run->evaluations;
      run.orbits += whole.run->orbits;
    }
    run.options = command_line_of(o);
    whole.run = std::move(run);
  }
  return whole;
}

/// A catalogue's count may have taken a long search, which one run cannot be sure to repeat.
void Job::fall_back_on_catalogue(Design& design) {
  const Request& o = options();
  if (residual_ <= default_tolerance || !plan_.recipe.has(Stage::Kind::search) || !o.points ||
      o.start != Start::relaxed || o.solver || o.evaluator || o.off_mirrors || o.max_iterations)
    return;
  auto found = entry_of_size(o.degree, design.points.size(), o.weighted, o.symmetry);
  if (!found) return;
  design.points = std::move(found->design.points);
  design.weights = std::move(found->design.weights);
  design.history.clear();
  Run& run = design.run.value();
  run.start = "catalogue";
  run.symmetry = symmetry_names(found->entry.symmetry);
  run.orbits = run.iterations = run.evaluations = 0;
  stop_ = Stop::converged;
  out_of_time_ = false;
}

Design Job::solve_whole() {
  const ScopedThreads threads(options().threads);
  checkpoints_.save(plan_.resumed);
  Solution solution = find();
  checkpoints_.save_if_possible(solution);
  if (solution.arrangement.size() > 100'000) return_freed_memory();
  stop_ = solution.stop == Stop::halted || monitor_.halt() == Stop::interrupted
              ? monitor_.halt().value_or(Stop::halted)
              : solution.stop;
  out_of_time_ = monitor_.halt() == Stop::time_limit;
  residual_ = solution.residual;
  Unknowns::Saved saved = plan_.given.to_user(solution);
  Design design{.points = std::move(saved.points),
                .report = {.degree = options().degree, .points = solution.arrangement.size()},
                .run = run_of(solution),
                .history = std::move(solution.history)};
  if (options().weighted) make_rule(design, std::move(saved.weights));
  if (stop_ == Stop::stalled || stop_ == Stop::time_limit) fall_back_on_catalogue(design);
  if (!checkpoints_.failure().empty())
    design.warnings.push_back("a checkpoint was missed: " + checkpoints_.failure());
  return design;
}

std::optional<std::string> Job::check(Design& design) {
  const Request& o = options();
  const ScopedThreads threads(o.threads);
  Run& run = design.run.value();
  const auto go_on = [&] {
    monitor_.report({"verify", design.points.size(), run.iterations, residual_});
    if (monitor_.halt() == Stop::interrupted) stop_ = Stop::interrupted;
    return stop_ != Stop::interrupted;
  };
  // Only the verdict is worth waiting for after an interruption.
  const bool thorough = !o.team->any(!go_on());
  const bool wants_sigma =
      thorough && o.team->rank() == 0 && (!o.weighted || o.sigma == SigmaMode::full);
  const SigmaMode effort = wants_sigma ? sigma_effort(o, stop_) : SigmaMode::skip;
  const bool hopeless =
      effort == SigmaMode::automatic && sigma_is_out_of_reach(o, design.points.size());
  verify_result(design, {.degree = o.degree,
                         .tolerance = o.tolerance.value_or(default_tolerance),
                         .sigma = hopeless ? SigmaMode::skip : effort,
                         .seconds = o.min_sigma ? seconds_for_sigma(o.degree, design.points.size())
                                                : VerifyOptions().seconds,
                         .strength = false,
                         .geometry = thorough,
                         .proceed = go_on,
                         .team = o.team,
                         .shells = design.shells});
  if (hopeless) design.report.sigma_status = SigmaStatus::upper_bound;
  run.seconds = monitor_.seconds();
  run.stop_reason = stop_names(stop_);
  // The clock may also have cut short the work that follows a converged solve.
  const Stop stop = out_of_time_ && stop_ != Stop::interrupted ? Stop::time_limit : stop_;
  if (shells_.parts.empty()) add_warnings(o, design);
  // The other demands were made of each shell, and shells may share directions.
  const auto problem = shells_.parts.empty() ? shortfall(o, design, stop)
                       : shell_failure_      ? shell_failure_
                                             : shortfall_in_residual(o, design.report, stop);
  if (!o.team->any(o.team->rank() == 0 && problem)) return std::nullopt;
  return problem.value_or("");
}

}  // namespace tdesign
