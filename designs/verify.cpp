#include "tdesign/designs/verify.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <algorithm>
#include <limits>
#include <numbers>

#include "tdesign/designs/checks/sigma.hpp"
#include "tdesign/designs/checks/spectrum.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/base/limits.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

Spectrum checked_spectrum(std::span<const Vec3> points, int degree) {
  require_memory(
      evaluator_memory(cheapest_evaluator(degree, points.size()), degree, points.size()) +
          96.0 * static_cast<double>(points.size()),
      fmt::format("verifying {} points at degree {}", points.size(), degree));
  return {points, degree};
}

/// Reaches past the degree in question, and on until the residual has risen for good.
Spectrum wide_enough_spectrum(std::span<const Vec3> points, const VerifyOptions& options) {
  if (options.degree && !options.strength) return checked_spectrum(points, *options.degree);
  const int ceiling = std::max(highest_degree(points.size()), options.degree.value_or(1)) + 1;
  const int usual = static_cast<int>(std::sqrt(2.0 * static_cast<double>(points.size())));
  const double small = options.degree ? options.tolerance : std::max(options.tolerance, 0.1);
  int degree = std::min(ceiling, options.degree.value_or(usual) + 3);
  for (;; degree = std::min(ceiling, degree * 3 / 2)) {
    Spectrum spectrum = checked_spectrum(points, degree);
    if (degree == ceiling || spectrum.residual(degree) > small) return spectrum;
  }
}

void measure_residuals(std::span<const Vec3> points, const VerifyOptions& options, Report& report) {
  Spectrum spectrum = wide_enough_spectrum(points, options);
  const auto& by_degree = spectrum.by_degree();
  report.degree =
      options.degree.value_or(std::clamp(detect_degree(by_degree, points.size(), options.tolerance,
                                                       options.coordinate_error.value_or(0)),
                                         1, max_degree));
  report.residual = spectrum.residual(report.degree);
  report.gradient_norm = spectrum.gradient_norm(report.degree);
  if (options.strength) report.strength = strength_of(by_degree, options.tolerance);
  const std::size_t shown = std::max(report.degree, report.strength.value_or(0)) + 3;
  report.residual_by_degree = by_degree;
  report.residual_by_degree.resize(std::min(shown, by_degree.size()));
  if (options.coordinate_error) {
    report.rounding_residual =
        rounding_residual(report.degree, points.size(), *options.coordinate_error);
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
  const double start = omp_get_wtime();
  check_threads(options.threads);
  const ScopedThreads threads(options.threads);
  if (options.degree) check_degree(*options.degree);
  check_tolerance(options.tolerance);
  check_unit_vectors(points);

  Report report{.points = points.size(), .tolerance = options.tolerance};
  measure_residuals(points, options, report);
  report.verdict = report.residual <= options.tolerance       ? Verdict::design
                   : report.residual <= approximate_tolerance ? Verdict::approximate
                                                              : Verdict::not_a_design;
  if (options.geometry) report.geometry = measure_geometry(points);
  if (options.sigma != SigmaMode::skip) {
    const double seconds = options.sigma == SigmaMode::full
                               ? std::numeric_limits<double>::infinity()
                               : 0.9 * options.seconds - (omp_get_wtime() - start);
    const Sigma sigma = least_singular_value(points, report.degree, seconds, options.proceed);
    report.sigma_min = sigma.value;
    report.sigma_status = sigma.status;
  }
  certify(report);
  return report;
}

}  // namespace tdesign
