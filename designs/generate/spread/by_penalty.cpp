#include "tdesign/designs/generate/spread/by_penalty.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"
#include "tdesign/designs/generate/solve/problem.hpp"
#include "tdesign/designs/generate/spread/penalty.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {
namespace {

/// No set that holds the fixed points has a larger separation.
double fixed_separation(const Arrangement& arrangement) {
  const Points fixed = arrangement.fixed_points();
  return fixed.size() < 2 ? std::numbers::pi : measure_geometry(fixed).separation.value_or(0);
}

/// Minimises F / |G| + mu P in rounds. The vector has the unknowns, and then the separation s. Too
/// small an s leaves holes and too large a one overlaps, so the descent finds the s that suits.
class SpreadDescent {
 public:
  SpreadDescent(const SolveOptions& options, const Arrangement& arrangement,
                const Configuration& start, double aim)
      : unknowns_(arrangement, start),
        design_(options.degree, unknowns_, cheapest_evaluator(options.degree, arrangement),
                *options.team),
        unit_(1 / std::sqrt(static_cast<double>(arrangement.orbits))),
        most_(fixed_separation(arrangement)),
        x_(unknowns_.to_vector(start)),
        points_(arrangement.orbits),
        forces_(arrangement.orbits) {
    design_.fix_accuracy(1e-3);
    // Measured: the s at which a set with ample slack comes to rest.
    const double spacing = mean_spacing(arrangement.size());
    x_.push_back(std::min(most_, spacing * 1.24 / std::pow(std::max(aim, 1.4), 0.6)) / unit_);
  }

  /// Lists the penalty's terms for ratios from `aim` up, and returns the present mesh ratio.
  double prepare(double aim) {
    set_points(x_);
    return penalty_.emplace(unknowns_.arrangement(), points_, aim, separation(x_)).listed_ratio();
  }

  struct Round {
    double first = 0, last = 0;  ///< The objective before and after the round.
    bool go_on = true;
  };

  /// Takes one round: as many steps as one list of the penalty's terms stays valid for.
  Round descend(double aim, double mu, const Watch& watch) {
    Round round;
    const auto observe = [&](const Iteration& state) {
      if (state.iteration == 0) round.first = state.value;
      return round.go_on = watch({"spread", unknowns_.arrangement().size(), ++steps_});
    };
    round.last =
        minimise([&](auto x, auto gradient) { return value(aim, mu, x, gradient); }, x_,
                 {.solver = Solver::lbfgs,
                  .stop = {.scaled_gradient = 0, .max_iterations = 25, .max_evaluations = 40},
                  .initial_step = 0.5,
                  .lbfgs_memory = 6,
                  .callback = observe})
            .value;
    return round;
  }

  Configuration configuration() const { return unknowns_.to_configuration(x_); }

 private:
  double value(double aim, double mu, std::span<const double> x, std::span<double> gradient) {
    const std::size_t size = unknowns_.size();
    const double misfit = design_(x.first(size), gradient.first(size));
    set_points(x);
    const auto [penalty, slope] = penalty_.value()(points_, aim, separation(x), forces_);
    for (std::size_t i = 0; i < points_.size(); ++i)
      unknowns_.add_gradient(x, i, points_[i], mu * forces_[i], gradient);
    gradient[size] = separation(x) < most_ || slope > 0 ? mu * slope * unit_ : 0;
    return misfit + mu * penalty;
  }
  double separation(std::span<const double> x) const { return std::min(x.back() * unit_, most_); }
  void set_points(std::span<const double> x) {
    for (std::size_t i = 0; i < points_.size(); ++i) points_[i] = unknowns_.point(x, i);
  }

  Unknowns unknowns_;
  WeylObjective design_;
  std::optional<SpreadPenalty> penalty_;
  double unit_;  ///< The scale of the entry for s, which makes its curvature that of a point.
  double most_;
  std::vector<double> x_;
  Points points_, forces_;
  std::int64_t steps_ = 0;
};

}  // namespace

Configuration spread_by_penalty(const SolveOptions& options, const Arrangement& arrangement,
                                const Configuration& start, double mesh_ratio, const Watch& watch) {
  constexpr double mu = tuned::spread_factor;
  constexpr int most_rounds = 40;
  double aim = mesh_ratio / (1 + tuned::spread_margin);
  SpreadDescent descent(options, arrangement, start, aim);
  descent.prepare(aim);
  SpreadDescent::Round round = descent.descend(aim, mu, watch);
  const double settled = 1e-3 * round.first;
  for (int rounds = 1; round.go_on && rounds < most_rounds; ++rounds) {
    const double ratio = descent.prepare(aim);
    const bool stalled = round.last >= 0.8 * round.first;
    if (ratio <= (1 + tuned::spread_margin / 2) * aim && (stalled || round.last < settled)) break;
    // With an aim that is out of reach, the penalty pulls at too many places, and leaves the worst
    // ones worse than need be. So the aim is relaxed.
    if (stalled) aim = (aim + std::min(ratio, 2 * aim)) / 2;
    round = descent.descend(aim, mu, watch);
  }
  return descent.configuration();
}

Configuration spread_without_margin(const SolveOptions& options, const Arrangement& arrangement,
                                    const Configuration& start, double mesh_ratio,
                                    const Watch& watch) {
  constexpr int most_rounds = 20;
  const double aim = mesh_ratio / (1 + tuned::last_margin);
  SpreadDescent descent(options, arrangement, start, aim);
  for (int rounds = 0; rounds < most_rounds; ++rounds) {
    descent.prepare(aim);
    const SpreadDescent::Round round = descent.descend(aim, tuned::last_factor, watch);
    if (!round.go_on || round.last >= 0.9 * round.first || round.last < 1e-16) break;
  }
  return descent.configuration();
}

Configuration shake_and_spread(const SolveOptions& options, const Arrangement& arrangement,
                               Configuration start, Random& random, const Watch& watch) {
  constexpr double aim = tuned::nearby_aim;
  constexpr int rounds = 7;
  jitter(start.representatives, tuned::nearby_shake, arrangement.size(), random);
  SpreadDescent descent(options, arrangement, start, aim);
  for (int k = 0; k < rounds; ++k) {
    descent.prepare(aim);
    if (!descent.descend(aim, std::ldexp(tuned::nearby_factor, -k), watch).go_on) break;
  }
  return descent.configuration();
}

}  // namespace tdesign
