// Sections 4.1 and 4.2: general functions, with the paper's parameters throughout.
#include <fmt/format.h>

#include "../problems/problems.hpp"
#include "../timing.hpp"
#include "experiments.hpp"

namespace tdesign::bench {
namespace {

struct Variant {
  std::string name;
  Solver solver;
  bool too_failed_case = true;

  MinimiseOptions options() const {
    return {.solver = solver, .trust_region = {.too_failed_case = too_failed_case}};
  }
};

std::vector<Variant> plain_variants() {
  return {{"GBB", Solver::gbb},
          {"BBTR", Solver::bbtr},
          {"RBBTR", Solver::rbbtr},
          {"RBBTRe", Solver::rbbtre}};
}

bool solved(const Summary& summary) { return summary.reason == StopReason::gradient_tolerance; }

constexpr auto result_header =
    "problem,n,solver,solved,stop_reason,iterations,evaluations,seconds,value,gradient_norm\n";

std::string result_row(const Problem& problem, int n, const Variant& variant, const Summary& s,
                       double seconds) {
  return fmt::format("{},{},{},{},{},{},{},{:.6f},{:.9e},{:.3e}\n", problem.name, n, variant.name,
                     solved(s) ? "yes" : "no", stop_reason_names(s.reason), s.iterations,
                     s.evaluations, seconds, s.value, s.gradient_norm);
}

}  // namespace

void run_two_functions(const Settings& settings) {
  const int n = settings.quick ? 200 : 5000;
  std::vector<Variant> variants = plain_variants();
  for (std::size_t k = 1; k < 4; ++k)
    variants.push_back({variants[k].name + "*", variants[k].solver, false});
  std::string table = result_header, histories = "problem,solver,iteration,value,gradient_norm\n";
  std::vector<Chart> charts;
  for (const Problem& problem : paper_functions()) {
    charts.push_back(
        {.title = problem.name + ": least gradient norm so far", .x_label = "iteration"});
    for (const Variant& variant : variants) {
      Series series{variant.name};
      MinimiseOptions options = variant.options();
      options.callback = [&](const Iteration& state) {
        series.x.push_back(static_cast<double>(state.iteration));
        series.y.push_back(
            std::min(state.gradient_norm, series.y.empty() ? HUGE_VAL : series.y.back()));
        histories += fmt::format("{},{},{},{:.6e},{:.6e}\n", problem.name, variant.name,
                                 state.iteration, state.value, state.gradient_norm);
        return true;
      };
      std::vector<double> x = problem.start(n);
      Summary summary;
      const double seconds =
          seconds_of([&] { summary = minimise(problem.objective(), x, options); });
      table += result_row(problem, n, variant, summary, seconds);
      fmt::print("{:32} {:8} {:6} iterations, {}\n", problem.name, variant.name, summary.iterations,
                 solved(summary) ? "solved" : "FAILED");
      charts.back().series.push_back(std::move(series));
    }
  }
  save(settings.output / "functions.csv", table);
  save(settings.output / "functions-history.csv", histories);
  save_charts(settings.output / "functions.svg", charts);
}

void run_collection(const Settings& settings) {
  const int n = settings.quick ? 24 : 5004;
  const std::vector<Problem> problems = collection();
  std::string table = result_header;
  std::vector<Measures> times, gradients;
  for (const Variant& variant : plain_variants()) {
    times.push_back({variant.name});
    gradients.push_back({variant.name});
  }
  std::vector<int> counts(times.size());
  for (const Problem& problem : problems) {
    std::size_t s = 0;
    for (const Variant& variant : plain_variants()) {
      Summary summary;
      double seconds = HUGE_VAL;
      // Short runs are repeated, and the least time taken.
      for (int repeat = 0; repeat == 0 || (repeat < 3 && seconds < 0.1); ++repeat) {
        std::vector<double> x = problem.start(n);
        seconds = std::min(seconds, processor_seconds_of([&] {
                             summary = minimise(problem.objective(), x, variant.options());
                           }));
      }
      table += result_row(problem, n, variant, summary, seconds);
      times[s].values.push_back(solved(summary) ? seconds : HUGE_VAL);
      gradients[s].values.push_back(solved(summary) ? summary.gradient_norm : HUGE_VAL);
      counts[s++] += solved(summary) ? 1 : 0;
    }
  }
  for (std::size_t s = 0; s < times.size(); ++s)
    fmt::print("{:8} solved {} of {}\n", times[s].solver, counts[s], problems.size());
  save(settings.output / "collection.csv", table);
  save_charts(settings.output / "collection.svg",
              {performance_profile("Processor time", times),
               performance_profile("Final gradient norm", gradients)});
}

}  // namespace tdesign::bench
