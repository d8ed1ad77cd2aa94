// Section 4.3: the table of spherical designs.
#include <fmt/format.h>

#include <cstdio>

#include "experiments.hpp"
#include "tdesign/designs/tdesign.hpp"

namespace tdesign::bench {
namespace {

constexpr std::array table_degrees{10, 15, 20, 25, 30, 35, 40, 45, 50, 55,
                                   60, 65, 70, 75, 80, 84, 88, 96, 127};

/// Sloan and Womersley's file for this degree, such as md50.2601 or md050.02601, or else our own.
Points start_for(const Settings& settings, int degree) {
  if (settings.starts.empty()) {
    try {  // No iterations leave the start as it is.
      return generate({.degree = degree,
                       .start = Start::extremal,
                       .max_iterations = 0,
                       .sigma = SigmaMode::skip})
          .points;
    } catch (const NoDesignError& unsolved) {
      return unsolved.best().points;
    }
  }
  for (const auto& file : std::filesystem::directory_iterator(settings.starts)) {
    const std::string stem = file.path().stem();
    if (stem == fmt::format("md{:02}", degree) || stem == fmt::format("md{:03}", degree))
      return read(file.path()).points;
  }
  throw InputError(
      fmt::format("{} has no file md{}.* of start points", settings.starts.string(), degree));
}

struct Outcome {
  Design design;
  bool solved;
};

Outcome solve(int degree, const Points& start, Solver solver, EvaluatorKind evaluator) {
  try {
    return {generate({.degree = degree,
                      .method = Method::paper,
                      .solver = solver,
                      .evaluator = evaluator,
                      .start_points = start,
                      .sigma = SigmaMode::full}),
            true};
  } catch (const NoDesignError& error) {
    return {error.best(), false};
  }
}

/// Time, gradient and iterations as the solver ended; A and sigma_min from the verifier.
std::string table_row(const Outcome& outcome) {
  const Report& report = outcome.design.report;
  const Run run = outcome.design.run.value_or(Run{});
  const HistoryRow last = outcome.design.history.back();
  return fmt::format("{},{},{},{},{},{:.3f},{},{:.2e},{:.2e},{:.4f}\n", report.degree,
                     report.points, run.solver, run.evaluator, outcome.solved ? "yes" : "no",
                     last.seconds, run.iterations, last.gradient_norm,
                     report.residual * report.residual, report.sigma_min.value_or(0));
}

}  // namespace

void run_designs(const Settings& settings) {
  constexpr std::array solvers{Solver::agbb, Solver::rbbtr, Solver::rbbtre};
  const std::vector<Measures> empty{{"AGBB"}, {"RBBTR"}, {"RBBTRe"}};
  std::vector<Measures> times = empty, iterations = empty, gradients = empty;
  std::string table = "t,N,solver,evaluator,solved,seconds,iterations,gradient_norm,A,sigma_min\n";
  const auto record = [&](const Outcome& outcome) {
    table += table_row(outcome);
    fmt::print("{}", table_row(outcome));
    std::fflush(stdout);
    save(settings.output / "designs.csv", table);
  };
  const auto degrees = std::span(table_degrees).first(settings.quick ? 2 : table_degrees.size());
  for (const int degree : degrees) {
    const Points start = start_for(settings, degree);
    for (std::size_t s = 0; s < solvers.size(); ++s) {
      const Outcome outcome = solve(degree, start, solvers[s], EvaluatorKind::fast);
      const HistoryRow last = outcome.design.history.back();
      times[s].values.push_back(outcome.solved ? last.seconds : HUGE_VAL);
      iterations[s].values.push_back(outcome.solved ? last.iteration : HUGE_VAL);
      gradients[s].values.push_back(outcome.solved ? last.gradient_norm : HUGE_VAL);
      record(outcome);
    }
  }
  save_charts(settings.output / "designs.svg",
              {performance_profile("Time", times), performance_profile("Iterations", iterations),
               performance_profile("Final gradient norm", gradients)});
  for (const int degree : settings.pairwise_degrees)
    record(solve(degree, start_for(settings, degree), Solver::rbbtr, EvaluatorKind::pairwise));
}

}  // namespace tdesign::bench
