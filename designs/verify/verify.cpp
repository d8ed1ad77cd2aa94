#include "tdesign/designs/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/verify/explain.hpp"
#include "tdesign/designs/verify/judge.hpp"
#include "tdesign/designs/verify/mesh_ratio.hpp"
#include "tdesign/designs/verify/rule.hpp"
#include "tdesign/designs/verify/sigma.hpp"
#include "tdesign/designs/verify/spectrum.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"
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

/// Computes the residual past the degree in question, and on until it has risen for good.
void measure_residual(std::span<const Vec3> points, const std::optional<AxialOrbits>& orbits,
                      const VerifyOptions& options, Report& report) {
  const std::vector<double> weights =
      are_unequal(options.weights) ? relative_weights(options.weights) : std::vector<double>();
  const int asked = options.degree.value_or(0);
  const int ceiling = options.degree && !options.strength
                          ? asked
                          : std::max({highest_degree(points.size()), asked, 1}) + 1;
  const int usual = static_cast<int>(std::sqrt(2.0 * static_cast<double>(points.size())));
  const double small = options.degree ? options.tolerance : std::max(options.tolerance, 0.1);
  for (int degree = std::min(ceiling, options.degree.value_or(usual) + 3);;
       degree = std::min(ceiling, degree * 3 / 2)) {
    Spectrum spectrum = checked_spectrum(points, orbits, degree, options);
    const std::vector<double> by_degree = spectrum.by_degree(weights);
    if (degree < ceiling && residual_up_to(by_degree, degree) <= small) continue;
    judge_spectrum(by_degree, points.size(), options, report);
    if (const auto error = options.coordinate_error)
      report.rounding_residual = rounding_residual(
          report.degree, points, {*error, weights.empty() ? 0 : options.weight_error});
    if (!weights.empty()) return;  // The gradient and the distance are those of equal weights.
    if (report.residual <= target_residual(report.degree)) spectrum.coarsen();
    report.gradient_norm = spectrum.gradient_norm(report.degree);
    if (is_nearly_exact(report)) report.distance = spectrum.distance(report.degree);
    // A residual that is all rounding may have no slope, as that of the octahedron has none.
    if (report.residual <= target_residual(report.degree) && !report.distance)
      report.distance = report.residual / report.degree;
    return;
  }
}

/// The paper's test, in numbers: A <= N^2 |g|^2 / (32 pi sigma_min^2) where Y has full row rank.
void certify(Report& report) {
  if (report.weighted || report.points < harmonic_count(report.degree)) {
    report.certificate = Certificate::not_applicable;
    return;
  }
  if (!report.sigma_min) return;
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
  check_threads(options.threads);
  const ScopedThreads threads(options.threads);
  if (options.degree) check_degree(*options.degree);
  check_tolerance(options.tolerance);

  check_unit_vectors(points);
  if (!options.weights.empty()) check_weights(options.weights, points.size());

  Report report{.points = points.size(), .tolerance = options.tolerance};
  const auto orbits = orbits_round_axis(points, options.weights);
  measure_residual(points, orbits, options, report);
  if (options.explain || !options.degree)
    note_symmetry(symmetric_degree(points, options, report), options, report);
  if (are_unequal(options.weights)) describe_weights(options.weights, report);
  if (options.explain && options.strength) explain(points, options, report);
  for (const Shell& shell : options.shells)
    report.shells.push_back(judge_shell(shell, points, options));
  if (options.geometry) {
    report.geometry =
        orbits ? measure_geometry(orbits->arrangement, orbits->representatives, *options.team)
               : measure_geometry({.orbits = points.size()}, points, *options.team);
  }
  // The paper's test says nothing about a weighted rule.
  if (options.sigma == SigmaMode::full ||
      (options.sigma == SigmaMode::automatic && !report.weighted)) {
    const double seconds = options.sigma == SigmaMode::full
                               ? std::numeric_limits<double>::infinity()
                               : options.seconds;
    const Sigma sigma = least_singular_value(points, report.degree, seconds, options.proceed);
    report.sigma_min = sigma.value;
    report.sigma_status = sigma.status;
  }
  certify(report);
  return report;
}

}  // namespace tdesign
