#include "tdesign/designs/verify/judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/verify/spectrum.hpp"

namespace tdesign {

void judge_spectrum(const std::vector<double>& by_degree, std::size_t count,
                    const VerifyOptions& options, Report& report) {
  const Rounding errors{options.coordinate_error.value_or(0),
                        are_unequal(options.weights) ? options.weight_error : 0,
                        report.rotation_group.has_value()};
  report.degree = options.degree.value_or(
      std::clamp(detect_degree(by_degree, count, options.tolerance, errors), 1, max_degree));
  report.residual = residual_up_to(by_degree, report.degree);
  report.verdict = report.residual <= options.tolerance       ? Verdict::design
                   : report.residual <= approximate_tolerance ? Verdict::approximate
                                                              : Verdict::not_a_design;
  if (options.strength) report.strength = strength_of(by_degree, options.tolerance);
  const std::size_t shown = std::max(report.degree, report.strength.value_or(0)) + 3;
  report.residual_by_degree = by_degree;
  report.residual_by_degree.resize(std::min(shown, by_degree.size()));
  if (options.coordinate_error)
    report.rounding_residual = rounding_residual(report.degree, count, errors);
}

void note_symmetry(std::optional<SymmetricDegree> found, const VerifyOptions& options,
                   Report& report) {
  if (found && found->is_trivial() && !options.degree) report.verdict = Verdict::not_a_design;
  report.explained_by_symmetry = std::move(found);
}

void describe_weights(std::span<const double> weights, Report& report) {
  const WeightStatistics given(weights);
  const double mean = given.sum / given.count;
  report.weighted = {.degree = report.degree,
                     .residual = report.residual,
                     .verdict = report.verdict,
                     .strength = report.strength,
                     .residual_by_degree = report.residual_by_degree,
                     .rounding_residual = report.rounding_residual,
                     .sum = given.sum,
                     .min = given.least / mean,
                     .max = given.most / mean,
                     .negative = given.negative,
                     .explained_by_symmetry = report.explained_by_symmetry};
}

bool is_nearly_exact(const Report& report) {
  const auto beyond = std::span(report.residual_by_degree).subspan(report.degree);
  const auto jumps = [&](double share) { return share > 10 * report.residual; };
  return report.residual <= std::max(report.tolerance, approximate_tolerance) ||
         (report.residual < 0.1 &&
          (report.explained_by_rounding() == true || std::ranges::any_of(beyond, jumps)));
}

int degree_met(const Report& report) {
  return std::max(report.strength.value_or(0), is_nearly_exact(report) ? report.degree : 0);
}

std::optional<std::string> trivial_degree(const Report& report) {
  const auto& found = report.explained_by_symmetry;
  if (report.verdict != Verdict::not_a_design || !found || !found->is_trivial() ||
      found->degree != report.degree)
    return std::nullopt;
  return fmt::format("{} symmetry alone gives degree {}, and {} {} could reach about {}",
                     found->symmetry, found->degree, report.points,
                     report.rotation_group ? "rotations" : "points", found->reachable_degree);
}

}  // namespace tdesign
