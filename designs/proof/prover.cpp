#include "tdesign/designs/prove.hpp"

#include <fmt/format.h>

#include <numbers>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/proof/newton.hpp"
#include "tdesign/designs/proof/placement.hpp"
#include "tdesign/designs/proof/precise.hpp"
#include "tdesign/designs/proof/theorem.hpp"
#include "tdesign/designs/verify/judge.hpp"
#include "tdesign/designs/verify/spectrum.hpp"
#include "tdesign/lib/machine/system.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

/// Unlike NotProved, it leaves no other group to try.
class Interrupted : public std::exception {};

class Prover {
 public:
  Prover(std::span<const Vec3> points, const ProveOptions& options)
      : points_(points), options_(options), weights_(options.weights) {
    if (!options.weighted && !are_unequal(weights_)) weights_.clear();
    if (options.weighted && weights_.empty()) weights_.assign(points.size(), 1);
  }

  Proof run() {
    try {
      const double tolerance = examine();
      report({"symmetry", points_.size()});
      try_groups(groups_within(tolerance));
    } catch (const NotProved& failure) {
      proof_.reason = failure.what();
    } catch (const Interrupted&) {
      proof_.reason = "interrupted";
    }
    proof_.seconds = wall_seconds() - start_;
    return std::move(proof_);
  }

 private:
  void report(Progress progress) const {
    progress.seconds = wall_seconds() - start_;
    if (options_.progress && !options_.progress(progress)) throw Interrupted();
  }

  /// Refuses what is not nearly exact already. Returns how far from symmetric the points may be.
  double examine() {
    const Report found = verify(points_, {.degree = options_.degree,
                                          .sigma = SigmaMode::skip,
                                          .coordinate_error = options_.coordinate_error,
                                          .weights = weights_,
                                          .weight_error = options_.weight_error});
    proof_ = {.degree = found.degree, .points = points_.size(), .weighted = !weights_.empty()};
    const double residual = found.residual;
    if (const auto reason = trivial_degree(found)) throw NotProved(*reason);
    if (!is_nearly_exact(found)) {
      throw NotProved(fmt::format("the points are not close to a {}: the residual is {:.1e}",
                                  kind_of_set(proof_.degree, proof_.weighted), residual));
    }
    if (std::ranges::any_of(weights_, [](double weight) { return weight <= 0; }))
      throw NotProved("the weights are not all positive");
    const Geometry geometry = found.geometry.value_or(Geometry{});
    if (geometry.duplicates > 0) throw NotProved("some of the points coincide");
    const double noise = residual / rounding_residual(proof_.degree, points_.size(), {1});
    return std::min(geometry.separation.value_or(1) / 5,
                    std::max({1e-6, 40 * options_.coordinate_error, 100 * noise}));
  }

  /// The largest exact symmetry comes first. What is singular under it is so under its subgroups
  /// too. A set may also have come close to a larger group, whose proof has that gap for its
  /// radius.
  std::vector<Orbits> groups_within(double tolerance) const {
    const auto weights = relative_weights(weights_);
    const auto order_of = [](const Orbits& orbits) { return orbits.arrangement.group().order(); };
    SymmetryFinder loosely(points_, weights, tolerance);
    const std::optional<Orbits> near = loosely.find_largest();
    if (!near) throw NotProved("some of the points all but coincide");
    if (order_of(*near) == 1) return {*near};
    const Orbits exact = SymmetryFinder(points_, weights, 1e-11).find_largest().value_or(*near);
    if (order_of(exact) >= order_of(*near)) return {exact};
    std::vector<Orbits> groups{*near};
    for (std::size_t k = searched_groups.size(); k-- > 1;) {
      auto other = loosely.find(static_cast<Symmetry>(k));
      if (other && order_of(*other) > order_of(exact) && order_of(*other) < order_of(*near))
        groups.push_back(std::move(*other));
    }
    groups.insert(order_of(exact) > 1 ? groups.begin() : groups.end(), exact);
    return groups;
  }

  void try_groups(const std::vector<Orbits>& groups) {
    for (const Orbits& orbits : groups) {
      const Arrangement& arrangement = orbits.arrangement;
      Proof attempt{
          .degree = proof_.degree,
          .points = proof_.points,
          .weighted = proof_.weighted,
          .symmetry = arrangement.symmetry,
          .equations = arrangement.group().invariants(proof_.degree) + (proof_.weighted ? 1 : 0),
          .unknowns = Unknowns(arrangement).dimension()};
      const bool first = !proof_.symmetry;
      try {
        prove_with(orbits, first, attempt);
      } catch (const NotProved& failure) {
        attempt.reason = arrangement.symmetry == Symmetry::none
                             ? fmt::format("with no symmetry, {}", failure.what())
                             : fmt::format("with {} symmetry, {}",
                                           symmetry_names(arrangement.symmetry), failure.what());
      }
      if (first || attempt.proved) proof_ = std::move(attempt);
      if (proof_.proved) return;
    }
  }

  /// Only the first group is refused. Those after it have larger systems, and are passed over.
  void check_memory(std::size_t unknowns, std::size_t equations, bool first) const {
    const auto order = static_cast<double>(considered_unknowns(unknowns, equations));
    const double per_thread =
        400.0 * (proof_.degree + 400) * proof_.degree * (1 + options_.digits.value_or(0) / 20.0);
    const double bytes = 8 * order * order + 1500.0 * static_cast<double>(points_.size()) +
                         per_thread * thread_count() + 30e6;
    if (first) require_memory(bytes, fmt::format("a proof with {} equations", equations));
    if (bytes > memory_limit()) throw NotProved("the proof needs too much memory");
  }

  /// The solver takes a rough set to double precision.
  Configuration refined(const Orbits& orbits) const {
    if (orbits.arrangement.group().invariants(proof_.degree) == 0 && !proof_.weighted)
      return orbits.configuration;
    Solution solution =
        refine(proof_.degree, {orbits.arrangement, orbits.configuration}, [&](Progress progress) {
          progress.stage = "refine";
          report(progress);
          return true;
        });
    if (solution.residual > default_tolerance)
      throw NotProved(
          fmt::format("refining the points stalled at a residual of {:.1e}", solution.residual));
    return std::move(solution.configuration);
  }

  /// Encloses a zero with the Jacobian in doubles or, if that fails, in balls.
  std::pair<ExactSet, Enclosure> enclose(const Orbits& orbits, bool has_precise_route) const {
    const int digits = options_.digits.value_or(0), degree = proof_.degree;
    const slong bits = std::max(120, 10 * digits / 3 + 90);
    const auto wanted = options_.digits ? std::optional(std::pow(10.0, -digits - 7)) : std::nullopt;
    const Stages stages = [&](std::string_view stage) -> Pace {
      return [this, stage](double done) {
        report({.stage = stage, .points = points_.size(), .done = done});
      };
    };
    const Configuration centre = refined(orbits);
    try {
      const ExactSet set(degree, orbits.arrangement, centre, bits);
      const auto guesser = [&](const NormalMatrix& normal) {
        return std::make_unique<SquareSystem>(set, normal, stages);
      };
      return {set, enclose_zero(set, guesser, wanted, stages)};
    } catch (const NotProved&) {
      if (!has_precise_route) throw;
    }
    ExactSet set(degree, orbits.arrangement, centre, bits + bits_for_precise_route(degree));
    Enclosure enclosure = enclose_precisely(set, wanted, stages);
    return {std::move(set), std::move(enclosure)};
  }

  /// A small residual does not keep a point of little weight from moving far.
  void require_near(double radius) const {
    const double spacing = std::sqrt(4 * std::numbers::pi / static_cast<double>(points_.size()));
    if (radius <= 0.1 * spacing) return;
    throw NotProved(
        fmt::format("refining moves a point by {:.2g} rad, which is more than a tenth of the mean "
                    "spacing, so the exact set is another one",
                    radius));
  }

  void prove_with(const Orbits& orbits, bool first, Proof& proof) const {
    const std::size_t unknowns = proof.unknowns.value_or(0),
                      equations = proof.equations.value_or(0);
    if (unknowns < equations) {
      throw NotProved(
          fmt::format("there are only {} unknowns for {} equations", unknowns, equations));
    }
    check_memory(unknowns, equations, first);
    const auto [set, enclosure] =
        enclose(orbits, suits_precise_route(proof.degree, unknowns, equations));
    const Placement placement(set, orbits, enclosure);
    const double radius = placement.radius(points_, options_.displacement);
    require_near(radius);
    if (options_.digits) proof.rows = rows_of(placement, enclosure, set);
    proof.radius = radius;
    if (proof.weighted) proof.weight_radius = placement.weight_radius(weights_);
    proof.residual_bound = enclosure.residual;
    proof.sigma_bound = enclosure.sigma;
    proof.lipschitz_bound = enclosure.lipschitz;
    proof.proved = true;
  }

  std::vector<std::vector<std::string>> rows_of(const Placement& placement,
                                                const Enclosure& enclosure,
                                                const ExactSet& set) const {
    const auto text = [](const Ball& number, const Ball& error, int places) {
      if (!certainly_less(abs(number - number.midpoint()) + error, 0.4 * std::pow(10.0, -places)))
        throw NotProved("the points could not be refined to so many digits");
      return number.decimal(places);
    };
    const int digits = options_.digits.value_or(0);
    const Ball radius = enclosure.radius;
    const Ball mean =
        (options_.weight_sum == WeightSum::one ? Ball(1, set.bits()) : 4 * Ball::pi(set.bits())) /
        set.points();
    std::vector<std::vector<std::string>> rows;
    for (const auto& [p, weight] : placement.members()) {
      rows.push_back(
          {text(p.x, radius, digits), text(p.y, radius, digits), text(p.z, radius, digits)});
      if (!set.weighted()) continue;
      const int zeros = std::max(0, static_cast<int>(-std::log10((mean * weight).nearest())));
      rows.back().push_back(
          text(mean * weight, mean * radius * set.weight_scale(), digits + zeros));
    }
    return rows;
  }

  std::span<const Vec3> points_;
  const ProveOptions& options_;
  std::vector<double> weights_;  ///< Empty for a design.
  double start_ = wall_seconds();
  Proof proof_;
};

}  // namespace

Proof prove(std::span<const Vec3> points, const ProveOptions& options) {
  check_threads(options.threads);
  if (const int digits = options.digits.value_or(1); digits < 1 || digits > max_exact_digits)
    throw InputError(message("`--digits` must be from 1 to {}", max_exact_digits));
  if (!(options.displacement >= 0)) throw InputError("the displacement cannot be negative");
  const ScopedThreads threads(options.threads);
  return Prover(points, options).run();
}

}  // namespace tdesign
