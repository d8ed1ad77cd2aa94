#include "tdesign/designs/weights.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/base/limits.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/weights.hpp"
#include "tdesign/designs/checks/explain.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/checks/spectrum.hpp"
#include "tdesign/designs/descent/weight_solver.hpp"
#include "tdesign/designs/run/monitor.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

class WeightSearch {
 public:
  WeightSearch(std::span<const Vec3> points, const WeightsOptions& options)
      : points_(points),
        options_(options),
        monitor_(options.progress, std::nullopt, target_residual(options.degree), Team::alone()) {}

  /// A rule that the verifier accepts, if the solver finds one. `rounded` allows it the residual
  /// that the rounding of the points explains. The solver stops at a residual that is small
  /// `enough`.
  std::optional<Design> rule_of_degree(int degree, bool rounded = false, double enough = 0) {
    if (degree > highest_degree(points_.size())) return std::nullopt;
    const double tolerance = rounded ? rounding_allowance(degree) : options_.tolerance;
    WeightSolution found = solve_for_weights(
        points_, degree,
        std::max(enough, 0.4 * std::min(options_.tolerance, target_residual(degree))),
        [&](const Progress& progress) { return monitor_.report(progress); });
    if (monitor_.halt()) throw NoDesignError("interrupted", verified(degree, {}));
    if (found.residual > 2 * tolerance || !WeightStatistics(found.weights).scalable())
      return std::nullopt;
    Design rule = verified(degree, std::move(found.weights));
    if (!(rule.report.residual <= tolerance)) return std::nullopt;
    return rule;
  }

  /// The last digits of a structured grid can be met only by wild weights. This is the rule that
  /// does not try, if its weights are positive.
  std::optional<Design> positive_within_rounding() {
    const double allowance = rounding_allowance(options_.degree);
    if (allowance <= target_residual(options_.degree) || allowance == most_allowance)
      return std::nullopt;
    auto rule = rule_of_degree(options_.degree, true, allowance / 2);
    return rule && WeightStatistics(rule->weights).negative == 0 ? rule : std::nullopt;
  }

  [[noreturn]] void name_highest_degree() {
    const int beyond = std::min(options_.degree, highest_degree(points_.size()) + 1);
    std::optional<Design> best = highest_rule(0, beyond, false);
    const int reached = best ? best->report.degree : 0;
    std::string text = fmt::format(
        "no weights make these {} points exact to degree {}; the highest degree that they allow is "
        "{}",
        points_.size(), options_.degree, reached);
    const auto nearly = rounding_allowance(beyond) > options_.tolerance
                            ? highest_rule(reached, beyond + 1, true)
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
        next <= beyond && rounding_allowance(next) == most_allowance) {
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

  double rounding_allowance(int degree) const {
    return std::min(3 * rounding_residual(degree, points_, {options_.coordinate_error}),
                    most_allowance);
  }

  /// Between the two degrees. It bisects, since weights for one degree serve all lower ones.
  std::optional<Design> highest_rule(int reached, int missed, bool rounded) {
    std::optional<Design> best;
    // Points in general position allow as many harmonics as there are points, so look there first.
    const int general = static_cast<int>(std::sqrt(static_cast<double>(points_.size()))) - 1;
    while (missed - reached > 1) {
      const auto open = [&](int degree) { return reached < degree && degree < missed; };
      const int degree = open(general + 1) ? general + 1
                         : open(general)   ? general
                                           : (reached + missed) / 2;
      auto rule = rule_of_degree(degree, rounded);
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
};

}  // namespace

Design exact_weights(std::span<const Vec3> points, const WeightsOptions& options) {
  check_degree(options.degree);
  check_tolerance(options.tolerance);
  check_threads(options.threads);
  check_unit_vectors(points);
  const ScopedThreads threads(options.threads);
  WeightSearch search(points, options);
  std::optional<Design> rule = search.rule_of_degree(options.degree);
  if (!rule) search.name_highest_degree();

  std::string remedy = advice_on_part(points).value_or("a lower degree may avoid that");
  if (WeightStatistics(rule.value().weights).negative > 0) {
    if (auto positive = search.positive_within_rounding()) {
      const double residual = positive->report.residual;
      remedy = message("the rounding of the coordinates forces that, and `--tol {:.0e}` avoids it",
                       2 * residual);
      if (residual <= options.tolerance) rule = std::move(positive);
    }
  }
  const WeightedReport& found = rule.value().report.weighted.value();
  if (found.negative > 0) {
    rule->warnings.push_back(
        fmt::format("{} of the weights are negative, down to {:.3g} times the mean; {}",
                    found.negative, found.min, remedy));
  }
  if (found.residual > target_residual(options.degree)) {
    rule->warnings.push_back(
        fmt::format("the residual stopped at {:.1e}, short of machine precision ({:.1e})",
                    found.residual, target_residual(options.degree)));
  }
  return std::move(*rule);
}

}  // namespace tdesign
