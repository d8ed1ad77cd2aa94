#include "tdesign/designs/generate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tdesign/designs/job.hpp"
#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/descent/paper.hpp"
#include "tdesign/designs/run/plan.hpp"
#include "tdesign/designs/start/repulsion.hpp"
#include "tdesign/designs/search/search.hpp"
#include "tdesign/designs/start/starts.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

/// Start, minimise, verify.
class Job::Generation {
 public:
  explicit Generation(Plan plan)
      : plan_(std::move(plan)),
        o_(plan_.options),
        monitor_(o_),
        checkpoints_(o_, monitor_),
        random_(o_.seed) {
    monitor_.set_target(o_.method == Method::paper ? 1e-8 * o_.degree : goal_of(o_));
  }

  const GenerateOptions& options() const { return o_; }

  Design best_points() {
    checkpoints_.save(plan_.resumed);
    Solution solution = solve();
    if (const auto halt = monitor_.halt(); halt && solution.stop_reason == "halted") {
      solution.stop_reason = halt_names(*halt);
    }
    checkpoints_.save_if_possible(solution);
    return unchecked(std::move(solution));
  }

  std::optional<std::string> check(Design& design) {
    add_report(design);
    add_warnings(design);
    std::string problem = shortfall(design);
    if (!o_.team->any(o_.team->rank() == 0 && !problem.empty())) return std::nullopt;
    return problem;
  }

 private:
  bool proceed(const Progress& progress) {
    monitor_.report(progress);
    return monitor_.agree();
  }

  Solution solve() {
    if (!plan_.arrangement) {
      return search(o_, std::move(plan_.resumed), monitor_,
                    [&](const Solution& best) { checkpoints_.save_if_due([&] { return best; }); });
    }
    Solution start = std::isfinite(plan_.resumed.residual) ? std::move(plan_.resumed)
                                                           : fresh_start(*plan_.arrangement);
    // Setting up the solver would keep the points from being saved.
    if (monitor_.halt() == Halt::interrupted) return start;
    if (o_.method == Method::automatic) return solve_automatically(std::move(start));
    return solve_as_published(o_, std::move(start),
                              [&](const Progress& progress, const auto& best) {
                                checkpoints_.save_if_due(best);
                                return proceed(progress);
                              });
  }

  Solution fresh_start(const Arrangement& arrangement) {
    if (!o_.start) return {arrangement, o_.start_points};
    Points points = make_start(*o_.start, o_.degree, arrangement, random_, *o_.team,
                               [&](const Progress& progress) { return proceed(progress); });
    return {arrangement, std::move(points)};
  }

  Solution solve_automatically(Solution start) {
    const bool hopeless = start.arrangement.spare_unknowns(o_.degree) < 0;
    const int kicks = attempt_cost(o_.degree, start.arrangement) < 1 ? 12 : hopeless ? 0 : 3;
    const bool starts_differ = o_.start && o_.start != Start::spiral;
    Attempt attempt(o_, std::move(start), *o_.team);
    const Watch watch = [&](const Progress& progress) {
      checkpoints_.save_if_due([&] { return attempt.solution(); });
      return proceed(progress);
    };
    attempt.converge(watch);
    int attempts = 1;
    for (; attempts <= kicks; ++attempts) {
      // A stall at a tiny residual is the end of the arithmetic, and no local minimum.
      if (attempt.stalled() && attempt.residual() > default_tolerance) {
        attempt.kick(0.3, random_);
      } else if (attempt.converged() && o_.max_mesh_ratio && starts_differ &&
                 mesh_ratio_of(attempt.solution()) > *o_.max_mesh_ratio) {
        attempt.restart(fresh_start(*plan_.arrangement).representatives);
      } else {
        break;
      }
      attempt.converge(watch);
      if (!o_.start && attempt.stalled() && attempt.residual() <= approximate_tolerance) break;
    }
    Solution solution = attempt.solution();
    if (attempt.converged() && !o_.keep.empty() && o_.start == Start::relaxed)
      respread(attempt, solution);
    solution.attempts = attempts;
    if (attempts > 1 && !o_.start) {
      solution.warnings.emplace_back(
          "the start led to no design, so its points were shaken and may have moved far");
    }
    return solution;
  }

  /// A descent tends to draw some free points up against kept ones. Pushing them apart and
  /// descending again, a few times, finds a better spread.
  void respread(Attempt& attempt, Solution& best) {
    const Watch watch = [&](const Progress& progress) { return proceed(progress); };
    const int rounds = attempt_cost(o_.degree, best.arrangement) < 1 ? 8 : 2;
    double least = mesh_ratio_of(best);
    for (int round = 0; round < rounds && least > 2.2 && attempt.converged(); ++round) {
      attempt.restart(repel(attempt.solution().representatives, o_.keep, watch));
      attempt.converge(watch);
      Solution next = attempt.solution();
      const double mesh_ratio = attempt.converged() ? mesh_ratio_of(next) : HUGE_VAL;
      if (mesh_ratio < least) best = std::move(next);
      least = std::min(least, mesh_ratio);
    }
  }

  Design unchecked(Solution solution) {
    Design design{.points = solution.arrangement.expand(solution.representatives),
                  .history = std::move(solution.history),
                  .warnings = std::move(solution.warnings)};
    design.report = {.degree = o_.degree, .points = design.points.size()};
    residual_ = solution.residual;
    design.run = Run{
        .method = method_names(o_.method),
        .solver = solver_names(solution.solver),
        .evaluator = evaluator_names(solution.evaluator),
        .start = o_.start ? start_names(*o_.start) : "file",
        .symmetry = symmetry_names(solution.arrangement.symmetry),
        .orbits = static_cast<std::int64_t>(solution.arrangement.orbits),
        .seed = o_.seed,
        .threads = thread_count(),
        .iterations = solution.iterations,
        .evaluations = solution.evaluations,
        .attempts = solution.attempts,
        .seconds = monitor_.seconds(),
        .stop_reason = monitor_.halt() == Halt::interrupted ? "interrupted" : solution.stop_reason,
        .options = command_line_of(o_)};
    return design;
  }

  void add_report(Design& design) {
    Run& run = design.run.value();
    // Only the verdict is worth waiting for after an interruption.
    const bool thorough = monitor_.halt() != Halt::interrupted && o_.team->rank() == 0;
    const auto go_on = [&] {
      monitor_.report({"verify", design.points.size(), run.iterations, residual_});
      return monitor_.halt() != Halt::interrupted;
    };
    go_on();
    // The checks may take as long as the solve, but after a long one they would not be worth it.
    const double solving = monitor_.seconds(),
                 checking = std::max(3.0, std::min(solving, 6 + solving / 20));
    design.report = verify(design.points, {.degree = o_.degree,
                                           .tolerance = o_.tolerance.value_or(default_tolerance),
                                           .sigma = thorough ? o_.sigma : SigmaMode::skip,
                                           .seconds = checking,
                                           .strength = false,
                                           .geometry = thorough,
                                           .proceed = go_on});
    run.seconds = monitor_.seconds();
    if (monitor_.halt() == Halt::interrupted) run.stop_reason = "interrupted";
  }

  void add_warnings(Design& design) const {
    const Report& report = design.report;
    if (!checkpoints_.failure().empty())
      design.warnings.push_back("a checkpoint was missed: " + checkpoints_.failure());
    if (o_.method == Method::automatic && report.verdict == Verdict::design &&
        report.residual > goal_of(o_)) {
      design.warnings.push_back(fmt::format(
          "the residual stopped at {:.1e}, above the aim of {:.1e}", report.residual, goal_of(o_)));
    }
    if (report.geometry && report.geometry->duplicates > 0) {
      design.warnings.push_back(
          fmt::format("{} of the points coincide with others", report.geometry->duplicates));
    }
  }

  /// Why the result is no success, or nothing.
  std::string shortfall(const Design& design) const {
    const Report& report = design.report;
    const std::string reason = design.run ? design.run->stop_reason : "";
    if (reason == "interrupted")
      return fmt::format("interrupted at a residual of {:.1e}", report.residual);

    const bool lenient = o_.method == Method::paper && !o_.tolerance;
    if (report.verdict == Verdict::not_a_design ||
        (report.verdict == Verdict::approximate && !lenient)) {
      return fmt::format("no {}-design of {} points was found: the residual {} {:.1e}; {}",
                         o_.degree, report.points, reason == "stalled" ? "stalled at" : "ended at",
                         report.residual, advice(report, reason));
    }
    if (o_.method == Method::paper && report.points >= harmonic_count(o_.degree) &&
        report.sigma_min == 0) {
      return "the basis matrix is singular, so the paper's test fails; try another --start";
    }
    const double mesh_ratio = report.geometry.value_or(Geometry{}).mesh_ratio.value_or(HUGE_VAL);
    if (o_.max_mesh_ratio && mesh_ratio > *o_.max_mesh_ratio) {
      const bool seeded = o_.start && o_.start != Start::spiral;
      return fmt::format("the mesh ratio is {:.3f}; try another {} or a larger --max-mesh-ratio",
                         mesh_ratio, seeded ? "--seed" : "--start");
    }
    return "";
  }

  std::string advice(const Report& report, const std::string& reason) const {
    if (reason == "time_limit") return "allow a longer --time-limit";
    if (reason == "max_iterations") return "allow more --max-iterations";
    if (o_.tolerance && report.residual <= target_residual(o_.degree)) {
      return fmt::format("double precision cannot meet --tol {}", *o_.tolerance);
    }
    const std::size_t ample = harmonic_count(o_.degree) + 2 * o_.keep.size();
    if (o_.method == Method::paper && report.points >= ample)
      return "try --method auto, or another --start";
    const std::size_t roomy = nearest_count(o_.symmetry.value_or(Symmetry::none),
                                            report.points < ample ? ample : 2 * report.points, 1);
    return fmt::format("try -N {}, or let -N fewest look for a small N that works", roomy);
  }

  Plan plan_;
  const GenerateOptions& o_;
  Monitor monitor_;
  CheckpointWriter checkpoints_;
  Random random_;
  double residual_ = 0;  ///< As the solver saw it.
};

Job::Job(const GenerateOptions& options)
    : generation_(std::make_unique<Generation>(make_plan(options))) {}
Job::~Job() = default;

const GenerateOptions& Job::options() const { return generation_->options(); }

Design Job::solve() {
  const ScopedThreads threads(options().threads);
  return generation_->best_points();
}

std::optional<std::string> Job::check(Design& design) {
  const ScopedThreads threads(options().threads);
  return generation_->check(design);
}

GenerateOptions resolve(const GenerateOptions& options) { return make_plan(options).options; }

Design generate(const GenerateOptions& options) {
  Job job(options);
  Design design = job.solve();
  if (const auto problem = job.check(design)) throw NoDesignError(*problem, std::move(design));
  return design;
}

}  // namespace tdesign
