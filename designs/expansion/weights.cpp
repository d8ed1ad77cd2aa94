#include "tdesign/designs/weights.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/monitor.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/expansion/weight_solver.hpp"
#include "tdesign/designs/verify/explain.hpp"
#include "tdesign/designs/verify/rule.hpp"
#include "tdesign/designs/verify/spectrum.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

double gain_of(const Design& rule) {
  const WeightStatistics all(rule.weights);
  return rule.weights.empty() ? 1 : all.absolute_sum / all.sum;
}

class WeightSearch {
 public:
  WeightSearch(std::span<const Vec3> points, const WeightsOptions& options)
      : points_(points),
        options_(options),
        monitor_(options.progress, std::nullopt, target_residual(options.degree), one_process()) {}

  /// A rule that the verifier accepts, if the solver finds one. `rounded` allows it the residual
  /// that the rounding of the points explains. The solver stops at a residual that is small
  /// `enough`.
  std::optional<Design> rule_of_degree(int degree, bool rounded = false, double enough = 0) {
    if (degree > highest_degree(points_.size())) return std::nullopt;
    const double tolerance = rounded ? rounding_allowance(degree) : options_.tolerance;
    WeightSolution found = solve_for_weights(
        points_, degree,
        std::max(enough, 0.4 * std::min(options_.tolerance, target_residual(degree))),
        std::ref(monitor_));
    if (monitor_.halt()) throw NoDesignError("interrupted", verified(degree, {}));
    if (found.residual > 2 * tolerance || !WeightStatistics(found.weights).scalable())
      return std::nullopt;
    Design rule = verified(degree, std::move(found.weights));
    if (!(rule.report.residual <= tolerance)) return std::nullopt;
    return rule;
  }

  /// The last digits of a structured grid can be met only by wild weights. This rule does not try
  /// to
  /// meet them. There is none if it has negative weights all the same.
  std::optional<Design> positive_rule_within_rounding(int degree, bool rounded) {
    const double allowance = rounding_allowance(degree);
    if (allowance <= target_residual(degree) || allowance >= most_allowance) return std::nullopt;
    std::optional<Design> rule = rule_of_degree(degree, rounded, allowance / 2);
    return rule && gain_of(*rule) <= 1 ? rule : std::nullopt;
  }

  /// A rule whose weights are within the gain that the options allow.
  std::optional<Design> usable_rule(int degree, bool rounded = false) {
    std::optional<Design> rule = rule_of_degree(degree, rounded);
    if (rule && gain_of(*rule) > 1) {
      if (auto positive = positive_rule_within_rounding(degree, rounded))
        rule = std::move(positive);
    }
    if (rule && degree == options_.degree && !rounded) gain_ = gain_of(*rule);
    return rule && gain_of(*rule) <= options_.max_gain ? rule : std::nullopt;
  }

  /// Runs after a failure at the degree that was asked for, and finds the highest degree that has
  /// weights. If that turns out to be high enough, it returns that rule. Otherwise it throws.
  Design by_highest_degree() {
    const int beyond = highest_degree(points_.size()) + 1;
    std::optional<Design> best = highest_rule(0, beyond, false);
    const int reached = best ? best->report.degree : 0;
    if (reached >= options_.degree)
      return verified(options_.degree, std::move(best.value().weights));
    std::string text =
        gain_ ? message(
                    "the exact weights of degree {} on these {} points are so negative that they "
                    "magnify errors {:.3g} times, where `--max-gain` allows {:g}; the highest "
                    "degree within that is {}",
                    options_.degree, points_.size(), *gain_, options_.max_gain, reached)
              : fmt::format(
                    "no weights make these {} points exact to degree {}; the highest degree that "
                    "they allow is {}",
                    points_.size(), options_.degree, reached);
    const int last = std::min(options_.degree, beyond);
    const auto nearly = rounding_allowance(last) > options_.tolerance
                            ? highest_rule(reached, last + 1, true)
                            : std::nullopt;
    if (nearly) {
      const double residual = nearly->report.residual;
      text = message(
          "these {} points allow degree {} within the rounding of their coordinates, with a "
          "residual of {:.1e}, which `-t {}` `--tol {:.0e}` accepts; at a tolerance of {:g} they "
          "allow only {}",
          points_.size(), nearly->report.degree, residual, nearly->report.degree, 2 * residual,
          options_.tolerance, reached);
    }
    if (const int next = (nearly ? nearly->report.degree : reached) + 1;
        next <= last && rounding_allowance(next) == most_allowance) {
      text += fmt::format(
          "; their coordinates are rounded by about {:.0e} rad, which is too coarse to tell more",
          options_.coordinate_error);
    }
    if (const auto advice = advice_on_part(points_)) text += "; " + *advice;
    throw NoWeightsError(text, best ? std::move(*best) : verified(1, {}), reached);
  }

 private:
  /// Any even set has so small a residual at a low degree, so a larger one would show nothing.
  static constexpr double most_allowance = 0.1;

  /// The residual that the rounding of the points explains.
  double rounding_allowance(int degree) const {
    return std::min(3 * rounding_residual(degree, points_, {options_.coordinate_error}),
                    most_allowance);
  }

  /// The rule of the highest degree above `reached` and below `missed`, if there is one. Weights
  /// for one degree serve all lower ones, so it can bisect.
  std::optional<Design> highest_rule(int reached, int missed, bool rounded) {
    std::optional<Design> best;
    // It doubles before it bisects, since points with a gap fail at a low degree, where trials are
    // cheap.
    // Points in general position allow as many harmonics as there are points, and no more.
    const int general = static_cast<int>(std::sqrt(static_cast<double>(points_.size()))) - 1;
    while (missed - reached > 1) {
      const int next = std::min(2 * reached + 4, (reached + missed) / 2);
      const int degree = reached <= general ? std::min(next, general + 1) : next;
      auto rule = usable_rule(degree, rounded);
      (rule ? reached : missed) = degree;
      if (rule) best = std::move(rule);
    }
    return best;
  }

  Design verified(int degree, std::vector<double> weights) const {
    Design rule{.points = {points_.begin(), points_.end()}};
    make_rule(rule, std::move(weights));
    verify_result(rule, {.degree = degree,
                         .tolerance = options_.tolerance,
                         .sigma = SigmaMode::skip,
                         .strength = false,
                         .geometry = false});
    return rule;
  }

  std::span<const Vec3> points_;
  const WeightsOptions& options_;
  Monitor monitor_;
  std::optional<double>
      gain_;  ///< The gain of the exact weights at the degree asked for, if there are any.
};

}  // namespace

Design exact_weights(std::span<const Vec3> points, const WeightsOptions& options) {
  check_degree(options.degree);
  check_tolerance(options.tolerance);
  check_threads(options.threads);
  if (!(options.max_gain >= 1)) throw InputError(spelled("`--max-gain` must be at least 1"));
  check_unit_vectors(points);
  const ScopedThreads threads(options.threads);
  WeightSearch search(points, options);
  std::optional<Design> rule = search.usable_rule(options.degree);
  if (!rule) rule = search.by_highest_degree();

  const WeightedReport& found = rule.value().report.weighted.value();
  if (found.negative > 0) {
    rule->warnings.push_back(
        fmt::format("{} of the weights are negative, so they magnify errors {:.3g} times",
                    found.negative, gain_of(*rule)));
    if (const auto positive = search.positive_rule_within_rounding(options.degree, true))
      rule->warnings.back() +=
          message("; the rounding of the coordinates forces that, and `--tol {:.0e}` avoids it",
                  2 * positive->report.residual);
  }
  if (found.residual > target_residual(options.degree)) {
    rule->warnings.push_back(
        fmt::format("the residual stopped at {:.1e}, short of machine precision ({:.1e})",
                    found.residual, target_residual(options.degree)));
  }
  return std::move(*rule);
}

}  // namespace tdesign
