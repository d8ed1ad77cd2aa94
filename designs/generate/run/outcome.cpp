#include "tdesign/designs/generate/run/outcome.hpp"

#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/generate/plan/plan.hpp"
#include "tdesign/designs/generate/spread/even_out.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/symmetry/counts.hpp"
#include "tdesign/harmonics/basis.hpp"

#include <algorithm>

namespace tdesign {
namespace {

/// What to do about a limit that has ended the run, if one has.
std::optional<std::string> advice_on_limit(Stop stop) {
  if (stop == Stop::time_limit) return spelled("allow a longer `--time-limit`");
  if (stop == Stop::max_iterations) return spelled("allow more `--max-iterations`");
  return std::nullopt;
}

std::string advice(const Request& o, const Report& report, Stop stop) {
  if (const auto limit = advice_on_limit(stop)) return *limit;
  if (o.tolerance && report.residual <= target_residual(o.degree)) {
    return message("double precision cannot meet `--tol {}`", *o.tolerance);
  }
  if (o.method == Method::paper && report.points >= harmonic_count(o.degree))
    return spelled("try `--method auto`, or another `--start`");
  return advice_on_count(o, report.points);
}

/// Whether the solve has put two points in one place. Kept points may be as near as they were.
bool has_merged_points(const Request& o, const Report& report) {
  if (!report.geometry || !are_merged(*report.geometry, report.points)) return false;
  if (o.keep.size() < 2) return true;
  const Geometry kept = measure_geometry(o.keep);
  return report.geometry->duplicates > kept.duplicates ||
         report.geometry->separation < kept.separation;
}

/// A larger N at which the free points have room to spread between the kept ones. There is none if
/// this N has room already.
std::optional<std::size_t> roomier_count(const Request& o, std::size_t points) {
  if (o.keep.empty() || !o.start_points.empty()) return std::nullopt;
  // Measured: with as many points as both of these ask for, the mesh ratio comes out near 2.
  const double spaced = 7 / std::pow(measure_geometry(o.keep).separation.value_or(2), 2);
  const double free = (o.weighted ? 0.7 : 0.85) * static_cast<double>(harmonic_count(o.degree));
  const double count = std::max(spaced, static_cast<double>(o.keep.size()) + free);
  if (count < 1.05 * static_cast<double>(points) || count > max_points) return std::nullopt;
  return nearest_count(o.pattern(), static_cast<std::size_t>(count), 1);
}

std::string advice_on_spread(const Request& o, const Design& design, double mesh_ratio) {
  const std::size_t points = design.points.size();
  const Symmetry symmetry = symmetry_names.parse(design.run.value().symmetry);
  if (const std::size_t count =
          count_for_spread({symmetry, o.weighted, o.off_mirrors, o.kept}, points, mesh_ratio);
      count > points && o.start_points.empty())
    return message("`-N {}`, which puts points on the axes of this symmetry,", count);
  if (const auto count = roomier_count(o, points)) return message("`-N {}`", *count);
  return o.starts_differ() ? spelled("a larger `-N`") : spelled("another `--start`");
}

}  // namespace

void add_warnings(const Request& o, Design& design) {
  const double goal = o.goal();
  const Report& report = design.report;
  const std::vector<std::uint32_t> first = first_twins(o.start_points);
  if (const auto twins =
          std::ranges::count_if(first, [&](const auto& j) { return &j != &first[j]; }))
    design.warnings.push_back(
        fmt::format("{} of the start's points repeat others, and were moved aside", twins));
  if (o.method == Method::automatic && report.verdict == Verdict::design &&
      report.residual > goal) {
    design.warnings.push_back(
        fmt::format("the residual stopped at {:.1e}, short of machine precision ({:.1e})",
                    report.residual, goal));
  }
  if (o.method == Method::paper && !o.tolerance && report.verdict == Verdict::approximate) {
    design.warnings.push_back(
        message("the paper's stopping rule has ended the run at a residual of {:.1e}, short of the "
                "{:g} that verify asks of a design; with `--tol 1e-12` its solver goes on",
                report.residual, default_tolerance));
  }
  const double mesh_ratio = report.geometry.value_or(Geometry{}).mesh_ratio.value_or(0);
  if (const auto count = mesh_ratio > 2.5 ? roomier_count(o, report.points) : std::nullopt) {
    design.warnings.push_back(
        message("the mesh ratio is {:.2f}, since the kept points leave little freedom; `-N {}` "
                "spreads better",
                mesh_ratio, *count));
  }
  if (report.geometry && report.geometry->duplicates > 0) {
    design.warnings.push_back(
        fmt::format("{} of the points coincide with others", report.geometry->duplicates));
  }
}

std::optional<std::string> shortfall_in_residual(const Request& o, const Report& report,
                                                 Stop stop) {
  if (stop == Stop::interrupted)
    return fmt::format("interrupted at a residual of {:.1e}", report.residual);

  const bool lenient = o.method == Method::paper && !o.tolerance;
  if (report.verdict == Verdict::not_a_design ||
      (report.verdict == Verdict::approximate && !lenient)) {
    return fmt::format("no {} {} {} points was found: the residual {} {:.1e}; {}",
                       kind_of_set(o.degree, o.weighted), o.weighted ? "with" : "of", report.points,
                       stop == Stop::stalled ? "stalled at" : "ended at", report.residual,
                       advice(o, report, stop));
  }
  return std::nullopt;
}

std::optional<std::string> shortfall(const Request& o, const Design& design, Stop stop) {
  const Report& report = design.report;
  if (auto problem = shortfall_in_residual(o, report, stop)) return problem;
  if (has_merged_points(o, report)) {
    return fmt::format("the {} that was found has two points in one place, {:.1e} apart; {}",
                       kind_of_set(o.degree, o.weighted),
                       report.geometry.value_or(Geometry{}).separation.value_or(0),
                       o.start ? advice(o, report, stop) : "take one of them out of the start");
  }
  if (o.method == Method::paper && report.points >= harmonic_count(o.degree) &&
      report.sigma_min == 0) {
    return spelled(
        "the basis matrix is singular, so the paper's test fails; try another `--start`");
  }
  const double mesh_ratio = report.geometry.value_or(Geometry{}).mesh_ratio.value_or(HUGE_VAL);
  if (o.max_mesh_ratio && mesh_ratio > *o.max_mesh_ratio) {
    const std::string others = message("try {}{} or a larger `--max-mesh-ratio`",
                                       o.max_iterations ? spelled("more `--max-iterations`, ") : "",
                                       advice_on_spread(o, design, *o.max_mesh_ratio));
    return fmt::format("the mesh ratio is {:.3f}, the best that was reached; {}{}", mesh_ratio,
                       stop == Stop::time_limit
                           ? spelled("the `--time-limit` ended the run, so allow more time, or ")
                           : "",
                       others);
  }
  if (!o.min_sigma) return std::nullopt;
  if (report.sigma_min >= o.min_sigma) return std::nullopt;
  return message("sigma_min {}, so `--min-sigma {}` is not met; {}",
                 report.sigma_min ? fmt::format("is {:.4g}", report.sigma_min.value_or(0))
                                  : "could not be resolved",
                 *o.min_sigma, advice_on_limit(stop).value_or(spelled("a larger `-N` raises it")));
}

}  // namespace tdesign
