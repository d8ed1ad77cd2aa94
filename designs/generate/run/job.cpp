#include "tdesign/designs/generate/run/job.hpp"

#include <algorithm>
#include <utility>

#include "tdesign/designs/catalogue/entry_points.hpp"
#include "tdesign/designs/generate/plan/describe.hpp"
#include "tdesign/designs/generate/plan/resources.hpp"
#include "tdesign/designs/generate/plan/shells.hpp"
#include "tdesign/designs/generate/run/carry_out.hpp"
#include "tdesign/designs/generate/run/checkpoint_writer.hpp"
#include "tdesign/designs/generate/run/outcome.hpp"
#include "tdesign/designs/generate/spread/even_out.hpp"
#include "tdesign/designs/verify/rule.hpp"
#include "tdesign/designs/verify/sigma_blocks.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

Monitor monitor_for(const Request& o) {
  // The paper's stopping rule ends a solve at a residual near 1e-8 t.
  const double target = o.method == Method::paper ? 1e-8 * o.degree : o.goal();
  return {o.progress, o.time_limit, target, *o.team};
}

/// The modelled time that SigmaMode::automatic may take for sigma_min.
double time_for_sigma(const Request& o, std::size_t points, Stop stop) {
  const double usual = VerifyOptions().seconds;
  if (stop == Stop::time_limit || stop == Stop::max_iterations || stop == Stop::stalled)
    return usual;
  // The paper's test is part of the pipeline, so at its degrees there is time for any square
  // matrix.
  const double for_paper =
      cost_of_blocks(last_paper_degree, harmonic_count(last_paper_degree), 1).seconds;
  if (o.start == Start::extremal || o.min_sigma)
    return std::max(2 * for_paper, seconds_for_sigma(o.degree, points));
  if (o.degree <= last_paper_degree) return 2 * for_paper;
  // Any other start leaves a square matrix so ill-conditioned that no search would end in time.
  return o.start && points == harmonic_count(o.degree) ? 0 : usual;
}

Run run_of(const Plan& plan, const Solution& solution) {
  const Request& o = plan.request;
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
          .options = command_line_of(o),
          .stages = names_of_stages(plan.recipe)};
}

/// Replaces the points by those of a catalogue's entry, if one has the degree and as many.
bool take_entry(const Request& o, Design& design) {
  auto found = entry_of_size(o.degree, design.points.size(), o.weighted, o.symmetry);
  if (!found) return false;
  design.points = std::move(found->design.points);
  design.weights = std::move(found->design.weights);
  design.history.clear();
  Run& run = design.run.value();
  run.start = "catalogue";
  run.symmetry = symmetry_names(found->entry.symmetry);
  run.orbits = run.iterations = run.evaluations = 0;
  return true;
}

Design solve_plan(Plan& plan, Monitor& monitor, Ending& ending) {
  const Request& o = plan.request;
  CheckpointWriter checkpoints(plan, monitor);
  checkpoints.save(plan.resumed);
  monitor.save_if_due = [&](const Monitor::Best& best) { checkpoints.save_if_due(best); };
  Random random(o.seed);
  Solution solution = carry_out(o, plan.recipe, std::move(plan.resumed), random, monitor);
  monitor.save_if_due = nullptr;
  checkpoints.save_if_possible(solution);
  if (solution.arrangement.size() > 100'000) return_freed_memory();

  const bool halted = solution.stop == Stop::halted || monitor.halt() == Stop::interrupted;
  ending = {halted ? monitor.halt().value_or(Stop::halted) : solution.stop,
            monitor.halt() == Stop::time_limit, solution.residual};
  Unknowns::Saved saved = plan.given.to_user(solution);
  Design design{.points = std::move(saved.points),
                .report = {.degree = o.degree, .points = solution.arrangement.size()},
                .run = run_of(plan, solution),
                .history = std::move(solution.history)};
  if (o.weighted) make_rule(design, std::move(saved.weights));
  const bool failed = (ending.stop == Stop::stalled || ending.stop == Stop::time_limit) &&
                      ending.residual > default_tolerance;
  if (failed && plan.recipe.falls_back_on_catalogue && take_entry(o, design))
    ending = {Stop::converged};
  design.run.value().seconds = monitor.seconds();
  design.run.value().stop_reason = stop_names(ending.stop);
  if (!checkpoints.failure().empty())
    design.warnings.push_back("a checkpoint was missed: " + checkpoints.failure());
  return design;
}

void verify_solved(const Request& o, Design& design, Monitor& monitor, Ending& ending) {
  Run& run = design.run.value();
  const auto go_on = [&] {
    monitor.poll({"verify", design.points.size(), run.iterations, ending.residual});
    if (monitor.halt() == Stop::interrupted) ending.stop = Stop::interrupted;
    return ending.stop != Stop::interrupted;
  };
  // Only the verdict is worth waiting for after an interruption.
  const bool thorough = !o.team->any(!go_on());
  const bool wants_sigma =
      thorough && o.team->rank() == 0 && (!o.weighted || o.sigma == SigmaMode::full);
  verify_result(design, {.degree = o.degree,
                         .tolerance = o.tolerance.value_or(default_tolerance),
                         .sigma = wants_sigma ? o.sigma : SigmaMode::skip,
                         .seconds = time_for_sigma(o, design.points.size(), ending.stop),
                         .strength = false,
                         .geometry = thorough,
                         .proceed = go_on,
                         .team = o.team,
                         .shells = design.shells});

  run.seconds = monitor.seconds();
  run.stop_reason = stop_names(ending.stop);
}

}  // namespace

Job::Job(const GenerateOptions& options)
    : plan_(make_plan(options)), monitor_(monitor_for(plan_.request)) {}

std::vector<std::string> Job::stages() const {
  if (plan_.shells.empty()) return describe(options(), plan_.recipe);
  std::vector<std::string> lines;
  for (std::size_t k = 0; k < plan_.shells.size(); ++k) {
    for (const std::string& line : describe(plan_.shells[k].request, plan_.shells[k].recipe))
      lines.push_back(about(options().start_shells[k]) + line);
  }
  return lines;
}

double Job::expected_seconds() const {
  return tdesign::expected_seconds(options(), plan_.recipe, plan_.resumed);
}

Design Job::solve() {
  const Request& o = options();
  const ScopedThreads threads(o.threads);
  Design design = plan_.shells.empty() ? solve_plan(plan_, monitor_, ending_) : solve_shells();
  design.shells = lasting_shells(o);
  if (o.label) o.label(design);
  if (!o.start_points.empty() && o.resume.empty())
    design.run.value().largest_move =
        largest_move(o.start_points, std::span(design.points).subspan(o.keep.size()));
  design.warnings.insert(design.warnings.end(), plan_.warnings.begin(), plan_.warnings.end());
  return design;
}

Design Job::solve_shells() {
  const Request& o = options();
  Design whole{.points = o.start_points,
               .report = {.degree = o.degree, .points = o.start_points.size()}};
  for (std::size_t k = 0; k < plan_.shells.size(); ++k) {
    const Shell& shell = o.start_shells[k];
    const Request& own = plan_.shells[k].request;
    Monitor monitor = monitor_for(own);
    Ending ending;
    Design part = solve_plan(plan_.shells[k], monitor, ending);
    verify_solved(own, part, monitor, ending);
    add_warnings(own, part);
    if (!shell_failure_) {
      ending_.stop = ending.stop;
      if (const auto failure = shortfall(own, part, ending.cause()))
        shell_failure_ = about(shell) + *failure;
    }
    for (std::size_t j = 0; j < shell.members.size(); ++j)
      whole.points[shell.members[j]] = part.points[j];
    for (const std::string& warning : part.warnings)
      whole.warnings.push_back(about(shell) + warning);
    const Run earlier = std::exchange(whole.run, part.run).value_or(Run());
    Run& run = whole.run.value();
    run.iterations += earlier.iterations;
    run.evaluations += earlier.evaluations;
    run.orbits += earlier.orbits;
    run.options = command_line_of(o);
  }
  return whole;
}

std::optional<std::string> Job::check(Design& design) {
  const Request& o = options();
  const ScopedThreads threads(o.threads);
  verify_solved(o, design, monitor_, ending_);
  std::optional<std::string> problem = shell_failure_;
  if (plan_.shells.empty()) {
    add_warnings(o, design);
    problem = shortfall(o, design, ending_.cause());
  } else if (!problem) {
    // The other demands were made of each shell, and shells may share directions.
    problem = shortfall_in_residual(o, design.report, ending_.cause());
  }
  if (!o.team->any(o.team->rank() == 0 && problem)) return std::nullopt;
  return problem.value_or("");
}

}  // namespace tdesign
