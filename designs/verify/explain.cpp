#include "tdesign/designs/verify/explain.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/symmetry/finder.hpp"
#include "tdesign/designs/symmetry/images.hpp"
#include "tdesign/designs/verify/judge.hpp"

namespace tdesign {
namespace {

/// Beyond this the search for the group would take longer than the verdict.
constexpr std::size_t most_for_point_group = 50'000;

/// Options that compute only the residuals, for other points with the same rounding.
VerifyOptions trial_options(const VerifyOptions& options, std::vector<double> weights = {}) {
  return {.tolerance = options.tolerance,
          .sigma = SigmaMode::skip,
          .geometry = false,
          .coordinate_error = options.coordinate_error,
          .threads = options.threads,
          .weights = std::move(weights),
          .weight_error = options.weight_error};
}

/// How far apart two places may be that rounding alone has parted.
double same_place(const VerifyOptions& options) {
  return std::max(1e-7, 10 * options.coordinate_error.value_or(0));
}

/// Each place once, with the weight of all its points, and a mean weight of 1.
struct DistinctPoints {
  DistinctPoints(std::span<const Vec3> all, std::span<const double> all_weights) {
    const std::vector<std::uint32_t> first = first_twins(all);
    std::vector<std::optional<double>> sums(all.size());
    for (std::size_t j = 0; j < all.size(); ++j)
      sums[first[j]] = sums[first[j]].value_or(0) + (all_weights.empty() ? 1 : all_weights[j]);
    for (std::size_t j = 0; j < all.size(); ++j) {
      if (const std::optional<double> sum = sums[j]) {
        points.push_back(all[j]);
        weights.push_back(*sum);
      }
    }
    weights = relative_weights(weights);
  }

  Points points;
  std::vector<double> weights;
};

/// A set that grows by its images.
struct Completion {
  /// A point that stays within `fixed` of its image gets none.
  void add_images(const Isometry& map, double fixed) {
    for (std::size_t j = 0, count = points.size(); j < count; ++j) {
      const Vec3 image = map(points[j]);
      if (norm(image - points[j]) < fixed) continue;
      points.push_back(image);
      if (!weights.empty()) weights.push_back(weights[j]);
    }
  }

  /// The degree of the completed set, or zero if that is below `least`, since the images alone may
  /// give so much.
  int degree(const VerifyOptions& options, int least = 2) const try {
    VerifyOptions trial = trial_options(options, weights);
    trial.degree = least;
    trial.strength = false;
    if (verify(points, trial).residual > approximate_tolerance + same_place(options)) return 0;
    const int met = degree_met(verify(points, trial_options(options, weights)));
    return met < least ? 0 : met;
  } catch (const MemoryError&) {
    return 0;
  }

  Points points;
  std::vector<double> weights;
};

/// The degree of the set that --expand would make, if that is more than the group alone gives.
int expanded_degree(const Expansion& whole, const Group& group, const VerifyOptions& options) {
  Completion each{whole.points, for_each_point(options.weights, whole.sizes)}, shared = each;
  std::vector<double> shares = options.weights;
  for (std::size_t row = 0; row < shares.size(); ++row)
    shares[row] /= static_cast<double>(whole.sizes[row]);
  shared.weights = for_each_point(shares, whole.sizes);
  int first = 2;
  while (group.invariants(first) == 0) ++first;
  return (are_whole_weights(options.weights, whole.sizes, 1e-6 + 3 * options.weight_error) ? shared
                                                                                           : each)
      .degree(options, first);
}

/// How well a set uses its points, in harmonics for each. Images that are not needed may raise the
/// degree too, but they lower this figure.
double merit_of(int degree, std::size_t points) {
  return degree == 0 ? 0 : (degree + 1.0) * (degree + 1) / static_cast<double>(points);
}

/// Advice to expand by the group of the highest merit, if that merit is above `best`. It then
/// updates `best`.
std::optional<std::string> expansion_advice(std::span<const Vec3> points,
                                            const VerifyOptions& options, double& best) {
  const double tolerance = snapping_angle(options.coordinate_error.value_or(0));
  std::optional<std::string> advice;
  for (const char* name :
       {"cs", "c2v", "d2h", "s6", "s10", "t", "d4h", "d6h", "td", "th", "o", "oh", "i", "ih"}) {
    const Symmetry symmetry = symmetry_names.parse(name);
    if (points.size() * group_of(symmetry).order() > 2 * most_for_point_group) continue;
    const Expansion whole(symmetry, points, tolerance);
    const int degree =
        whole.repeated_orbit(tolerance) ? 0 : expanded_degree(whole, group_of(symmetry), options);
    if (merit_of(degree, whole.points.size()) <= best) continue;
    best = merit_of(degree, whole.points.size());
    advice = fmt::format("{} adds each row's images, which gives {} points of degree {}",
                         spelled(fmt::format("`--expand {}`", symmetry_names(symmetry))),
                         whole.points.size(), degree);
  }
  return advice;
}

std::optional<std::string> completion_advice(std::span<const Vec3> points,
                                             const VerifyOptions& options) {
  if (points.size() > max_points / 8) return std::nullopt;
  const Completion part{{points.begin(), points.end()}, options.weights};
  Completion both = part;
  both.add_images({{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}, 0);
  int best = both.degree(options);
  std::optional<std::string> advice;
  if (best > 0) {
    advice = message("`--axes` adds the antipodes, which gives {} points of degree {}",
                     both.points.size(), best);
  }

  const int by_antipodes = best;

  // A point on a mirror may carry its own weight, or only its share on this side.
  const double tolerance = same_place(options);
  Completion own = part, shared = part;
  std::vector<std::string> planes;
  for (const auto& [name, axis] : {std::pair{"x", &Vec3::x}, {"y", &Vec3::y}, {"z", &Vec3::z}}) {
    const auto [least, most] = std::ranges::minmax(points, {}, axis);
    if (least.*axis < -tolerance && most.*axis > tolerance) continue;
    const auto mirrored = [across = axis](Vec3 p) {
      p.*across = -(p.*across);
      return p;
    };
    const Isometry mirror{mirrored({1, 0, 0}), mirrored({0, 1, 0}), mirrored({0, 0, 1})};
    own.add_images(mirror, 2 * tolerance);
    shared.add_images(mirror, 0);
    planes.push_back(fmt::format("{} = 0", name));
  }
  for (const Completion* whole : {&own, &shared}) {
    const int degree = planes.empty() ? 0 : whole->degree(options);
    if (degree <= best) continue;
    best = degree;
    advice =
        fmt::format("the points fill one {}; mirrored in {}{}, they are {} points of degree {}",
                    std::array{"half of the sphere", "quadrant", "octant"}.at(planes.size() - 1),
                    fmt::join(planes, " and "),
                    whole == &own ? "" : ", where a point and its image add their weights",
                    own.points.size(), degree);
  }
  const bool mirrored = best > by_antipodes;
  const double merit = merit_of(best, (mirrored ? own : both).points.size());
  // So many points for a degree can meet the first equation of a group by chance.
  constexpr double least_merit = 0.02;
  double reached = std::max(least_merit, mirrored ? 0.999 * merit : merit);
  const auto by_group = expansion_advice(points, options, reached);
  if (const auto flags = mirrored && !by_group ? advice_on_part(points) : std::nullopt)
    return advice.value_or("") + flags->substr(flags->find(';'));
  if (!by_group) return advice;
  return mirrored && reached == merit ? advice.value_or("") + "; " + *by_group : by_group;
}

/// A few dozen scattered points are no sign of a plan. Many are, and so are evenly spread ones.
bool is_deliberate(std::span<const Vec3> points) {
  const auto count = static_cast<double>(points.size());
  return count > 40 ||
         (count > 3 && measure_geometry(points).separation.value_or(0) > 0.6 / std::sqrt(count));
}

}  // namespace

// No harmonic is invariant under inversion at degree 1, under the tetrahedron's rotations up to 2,
// under both or the cube's up to 3, and under the icosahedron's up to 5. Most groups with a main
// axis have none at degree 1.
std::optional<SymmetricDegree> symmetric_degree(std::span<const Vec3> points,
                                                const VerifyOptions& options,
                                                const Report& report) {
  const int degree = degree_met(report);
  if (degree < 1 || degree > 5) return std::nullopt;
  // Two unknowns a point, or three with its weight, against (t + 1)^2 equations.
  const double unknowns =
      (are_unequal(options.weights) ? 3 : 2) * static_cast<double>(points.size());
  const int reachable = std::max(degree, static_cast<int>(std::sqrt(unknowns + 4)) - 1);
  const DistinctPoints set(points, options.weights);
  SymmetryFinder finder(set.points, set.weights, same_place(options));
  const auto has = [&](Symmetry symmetry) {
    return finder
        .find(symmetry, symmetry == Symmetry::antipodal ? Orientation::usual : Orientation::any)
        .has_value();
  };
  using enum Symmetry;
  for (const auto& [symmetry, gives] :
       {std::pair{antipodal, 1}, {tetrahedral, 2}, {octahedral, 3}, {icosahedral, 5}}) {
    if (degree == gives && has(symmetry))
      return SymmetricDegree{std::string(symmetry_names(symmetry)), degree, reachable};
  }
  if (degree == 3 && has(antipodal) && has(tetrahedral))
    return SymmetricDegree{"tetrahedral and antipodal", degree, reachable};
  const auto largest =
      degree == 1 && points.size() <= most_for_point_group ? finder.find_largest() : std::nullopt;
  if (largest && largest->arrangement.group().invariants(degree) == 0)
    return SymmetricDegree{symmetry_names(largest->arrangement.symmetry), degree, reachable};
  return std::nullopt;
}

void explain(std::span<const Vec3> points, const VerifyOptions& options, Report& report) {
  if (points.size() <= most_for_point_group) {
    const DistinctPoints set(points, options.weights);
    if (const auto found =
            SymmetryFinder(set.points, set.weights, std::min(same_place(options), 1e-3))
                .find_largest())
      report.point_group = symmetry_names(found->arrangement.symmetry);
  }
  if (degree_met(report) > 0) return;
  report.advice = completion_advice(points, options);
  if (!report.advice && is_deliberate(points)) report.advice = advice_on_part(points);
}

std::optional<std::string> advice_on_part(std::span<const Vec3> points) {
  constexpr double slack = 0.02;  // For a horizon that was measured.
  Vec3 sum;
  for (const Vec3 p : points) sum = sum + p;
  const auto lies_towards = [&](Vec3 pole) {
    return dot(sum, pole) > 0.1 * static_cast<double>(points.size()) &&
           std::ranges::all_of(points, [&](Vec3 p) { return dot(p, pole) > -slack; });
  };
  const auto beside = [&](Vec3 axis) { return lies_towards(axis) || lies_towards(-1 * axis); };
  const bool x = beside({1, 0, 0}), y = beside({0, 1, 0}), z = beside({0, 0, 1});
  const int planes = (x ? 1 : 0) + (y ? 1 : 0) + (z ? 1 : 0);
  if (planes == 0 && !(norm(sum) > 0 && lies_towards(normalised(sum)))) return std::nullopt;
  const char* group = planes == 3 ? "d2h"
                      : x && y    ? "c2v"
                      : y && z    ? "d1h"
                      : z         ? "cs"
                      : y         ? "c1v"
                                  : nullptr;
  std::vector<std::string> flags;
  if (group != nullptr) flags.push_back(message("`--expand {}` adds their mirror images", group));
  if (planes < 2) flags.push_back(spelled("`--axes` adds their antipodes"));
  return fmt::format("the points lie in one {}; if they stand for a whole set, {}",
                     std::array{"hemisphere", "hemisphere", "quadrant", "octant"}.at(planes),
                     fmt::join(flags, ", and "));
}

ShellReport judge_shell(const Shell& shell, std::span<const Vec3> points,
                        const VerifyOptions& options) {
  const Points members = members_of(shell, points);
  std::vector<double> weights;
  for (std::size_t k = 0; k < members.size() && !options.weights.empty(); ++k)
    weights.push_back(options.weights[shell.members[k]]);
  // A shell that has no share of the weights is judged by its bare points.
  if (!WeightStatistics(weights).scalable()) weights.clear();
  const Report found = verify(members, trial_options(options, std::move(weights)));
  return {shell.b,
          shell.length,
          members.size(),
          found.degree,
          found.strength.value_or(0),
          found.residual,
          found.verdict,
          found.explained_by_rounding(),
          shell.label};
}

bool weights_raise_degree(std::span<const Vec3> points, const VerifyOptions& options) {
  const int weighted = degree_met(verify(points, trial_options(options, options.weights)));
  if (weighted > 0) return weighted > degree_met(verify(points, trial_options(options)));
  // The weights of an octant, say, show their worth only once it is completed.
  const auto completed = [&](std::vector<double> weights) {
    return completion_advice(points, trial_options(options, std::move(weights))).value_or("");
  };
  const std::string advice =
      points.size() <= most_for_point_group ? completed(options.weights) : "";
  return !advice.empty() && advice != completed({});
}

}  // namespace tdesign
