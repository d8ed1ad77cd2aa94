#include "tdesign/designs/run/outcome.hpp"

#include <fmt/core.h>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/run/plan.hpp"
#include "tdesign/harmonics/basis.hpp"

#include <algorithm>

namespace tdesign {
namespace {

std::string advice(const GenerateOptions& o, const Report& report, Stop stop) {
  if (stop == Stop::time_limit) return "allow a longer --time-limit";
  if (stop == Stop::max_iterations) return "allow more --max-iterations";
  if (o.tolerance && Standing(report).residual <= target_residual(o.degree)) {
    return fmt::format("double precision cannot meet --tol {}", *o.tolerance);
  }
  const std::size_t ample = harmonic_count(o.degree) * (o.weighted ? 2 : 3) / 3 + 2 * o.keep.size();
  if (o.method == Method::paper && report.points >= ample)
    return "try --method auto, or another --start";
  const std::size_t roomy = nearest_count(o.symmetry.value_or(Symmetry::none),
                                          report.points < ample ? ample : 2 * report.points, 1);
  return fmt::format("try -N {}, or let -N fewest look for a small N that works", roomy);
}

}  // namespace

void add_warnings(const GenerateOptions& o, Design& design) {
  const double goal = descent_options(o).goal;
  const Report& report = design.report;
  if (std::ranges::any_of(o.start_weights, [](double weight) { return weight <= 0; }))
    design.warnings.emplace_back(
        "the start's weights were not all positive, so its points may have moved far");
  if (!o.start && design.run.value_or(Run{}).attempts > 1) {
    design.warnings.emplace_back(
        "the start led to no design, so its points were shaken and may have moved far");
  }
  if (o.method == Method::automatic && Standing(report).verdict == Verdict::design &&
      Standing(report).residual > goal) {
    design.warnings.push_back(fmt::format("the residual stopped at {:.1e}, above the aim of {:.1e}",
                                          Standing(report).residual, goal));
  }
  if (report.geometry && report.geometry->duplicates > 0) {
    design.warnings.push_back(
        fmt::format("{} of the points coincide with others", report.geometry->duplicates));
  }
}

std::optional<std::string> shortfall(const GenerateOptions& o, const Design& design, Stop stop) {
  const Report& report = design.report;
  if (stop == Stop::interrupted)
    return fmt::format("interrupted at a residual of {:.1e}", Standing(report).residual);

  const bool lenient = o.method == Method::paper && !o.tolerance;
  if (Standing(report).verdict == Verdict::not_a_design ||
      (Standing(report).verdict == Verdict::approximate && !lenient)) {
    return fmt::format("no {} {} {} points was found: the residual {} {:.1e}; {}",
                       kind_of_set(o.degree, o.weighted), o.weighted ? "with" : "of", report.points,
                       stop == Stop::stalled ? "stalled at" : "ended at", Standing(report).residual,
                       advice(o, report, stop));
  }
  if (o.method == Method::paper && report.points >= harmonic_count(o.degree) &&
      report.sigma_min == 0) {
    return "the basis matrix is singular, so the paper's test fails; try another --start";
  }
  const double mesh_ratio = report.geometry.value_or(Geometry{}).mesh_ratio.value_or(HUGE_VAL);
  if (o.max_mesh_ratio && mesh_ratio > *o.max_mesh_ratio) {
    const bool seeded = search_options(o).starts_differ();
    return fmt::format("the mesh ratio is {:.3f}; try another {} or a larger --max-mesh-ratio",
                       mesh_ratio, seeded ? "--seed" : "--start");
  }
  return std::nullopt;
}

}  // namespace tdesign
