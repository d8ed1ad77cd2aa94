#include "tdesign/designs/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numbers>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/explain.hpp"
#include "tdesign/designs/checks/judge.hpp"
#include "tdesign/designs/checks/orbit_geometry.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/checks/sigma.hpp"
#include "tdesign/designs/checks/spectrum.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/system.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

/// The last bits in which the points of an orbit differ can change a design's residual by a few
/// times 1e-16 t. So its symmetry is used only where the tolerance is far above that.
Spectrum checked_spectrum(std::span<const Vec3> points, const std::optional<AxialOrbits>& orbits,
                          int degree, const VerifyOptions& options) {
  const Team& team = *options.team;
  const int fold = orbits && options.tolerance > 100 * target_residual(degree) ? orbits->fold() : 1;
  const std::size_t count = points.size() / fold;
  require_memory((evaluator_memory(cheapest_evaluator(degree, count, fold), degree, count, fold) +
                  96.0 * static_cast<double>(count)) /
                     team.size(),
                 fmt::format("verifying {} points at degree {}", points.size(), degree));
  return orbits && fold > 1 ? Spectrum(*orbits, degree, team) : Spectrum(points, degree, team);
}

/// Reaches past the degrees in question, and on until each residual has risen for good.
void measure_residuals(std::span<const Vec3> points, const std::optional<AxialOrbits>& orbits,
                       const VerifyOptions& options, Report& report) {
  const WeightStatistics given(options.weights);
  bool equal_open = true, weighted_open = !options.weights.empty() && !given.equal();
  const auto weighted_degree = options.weighted_degree ? options.weighted_degree : options.degree;
  const int asked =
      std::max(options.degree.value_or(0), weighted_open ? weighted_degree.value_or(0) : 0);
  const int ceiling = options.degree && !options.strength
                          ? asked
                          : std::max({highest_degree(points.size()), asked, 1}) + 1;
  const int usual = static_cast<int>(std::sqrt(2.0 * static_cast<double>(points.size())));
  const double small = options.degree ? options.tolerance : std::max(options.tolerance, 0.1);
  const double error = options.coordinate_error.value_or(0);
  for (int degree = std::min(ceiling, (options.degree ? asked : std::max(asked, usual)) + 3);
       equal_open || weighted_open; degree = std::min(ceiling, degree * 3 / 2)) {
    Spectrum spectrum = checked_spectrum(points, orbits, degree, options);
    const auto settles = [&](const std::vector<double>& by_degree, std::optional<int> claimed,
                             Rounding errors, auto& found) {
      if (degree < ceiling && residual_up_to(by_degree, degree) <= small) return false;
      judge_spectrum(by_degree, points.size(), claimed, errors, options, found);
      return true;
    };
    if (weighted_open) {
      weighted_open =
          !settles(spectrum.by_degree(relative_weights(options.weights)), weighted_degree,
                   {error, options.weight_error}, report.weighted.emplace(describe_weights(given)));
    }
    if (equal_open && settles(spectrum.by_degree(), options.degree, {error}, report)) {
      if (report.residual <= target_residual(report.degree)) spectrum.coarsen();
      report.gradient_norm = spectrum.gradient_norm(report.degree);
      if (is_nearly_exact(report)) report.distance = spectrum.distance(report.degree);
      // A residual that is all rounding may have no slope, as that of the octahedron has none.
      if (report.residual <= target_residual(report.degree) && !report.distance)
        report.distance = report.residual / report.degree;
      equal_open = false;
    }
  }
}

/// The paper's test, in numbers: A <= N^2 |g|^2 / (32 pi sigma_min^2) where Y has full row rank.
void certify(Report& report) {
  if (report.points < harmonic_count(report.degree)) {
    report.certificate = Certificate::not_applicable;
    return;
  }
  const bool resolved =
      report.sigma_status == SigmaStatus::exact || report.sigma_status == SigmaStatus::converged;
  if (!resolved) return;
  report.certificate = Certificate::fails;
  if (const double sigma = report.sigma_min.value_or(0); sigma > 0) {
    const double bound = static_cast<double>(report.points) * report.gradient_norm.value_or(0) /
                         (std::sqrt(32 * std::numbers::pi) * sigma);
    report.certified_residual = bound;
    if (bound <= 1e-3 && report.verdict != Verdict::not_a_design)
      report.certificate = Certificate::holds;
  }
}

}  // namespace

Report verify(std::span<const Vec3> points, const VerifyOptions& options) {
  const double start = wall_seconds();
  check_threads(options.threads);
  const ScopedThreads threads(options.threads);
  if (options.degree) check_degree(*options.degree);
  check_tolerance(options.tolerance);
  if (options.weighted_degree) check_degree(*options.weighted_degree);
  check_unit_vectors(points);
  if (!options.weights.empty()) check_weights(options.weights, points.size());

  Report report{.points = points.size(), .tolerance = options.tolerance};
  const auto orbits = orbits_round_axis(points, options.weights);
  measure_residuals(points, orbits, options, report);
  if (options.explain && options.strength) explain(points, options, report);
  for (const Shell& shell : options.shells)
    report.shells.push_back(judge_shell(shell, points, options));
  if (options.geometry) {
    report.geometry =
        orbits ? measure_geometry(orbits->arrangement, orbits->representatives, *options.team)
               : measure_geometry({.orbits = points.size()}, points, *options.team);
  }
  if (options.sigma != SigmaMode::skip) {
    const double seconds = options.sigma == SigmaMode::full
                               ? std::numeric_limits<double>::infinity()
                               : 0.9 * options.seconds - (wall_seconds() - start);
    const Sigma sigma = least_singular_value(points, report.degree, seconds, options.proceed);
    report.sigma_min = sigma.value;
    report.sigma_status = sigma.status;
  }
  certify(report);
  return report;
}

}  // namespace tdesign
