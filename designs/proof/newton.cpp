#include "tdesign/designs/proof/newton.hpp"

#include <tuple>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/plan/recipe.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/dense/lanczos.hpp"

namespace tdesign {
namespace {

/// The general orbits in bands of latitude through one fundamental domain. The bands are as far
/// apart as this many even stops along them would be.
std::vector<std::uint32_t> along_a_path(const ExactSet& set, std::size_t stops) {
  const double turns = std::sqrt(static_cast<double>(stops * set.elements().size())) / 4;
  const Vec3 inside{0.21, 0.13, 0.97};
  std::vector<std::tuple<int, double, std::uint32_t>> places;
  for (std::uint32_t i = 0; i < set.orbits().size(); ++i) {
    if (set.orbits()[i].freedom < 2) continue;
    const Vec3 point = set.orbits()[i].centre.point.nearest();
    Vec3 p = point;
    for (const Isometry& g : set.group().elements)
      p = dot(g(point), inside) > dot(p, inside) ? g(point) : p;
    places.emplace_back(static_cast<int>(polar_angle(p) * turns), azimuth(p), i);
  }
  std::ranges::sort(places);
  std::vector<std::uint32_t> path;
  path.reserve(places.size());
  for (const auto& place : places) path.push_back(std::get<2>(place));
  return path;
}

/// All the unknowns or, if that is too many, some that are evenly spread.
std::vector<Unknown> candidates_of(const ExactSet& set, std::size_t equations) {
  std::vector<Unknown> candidates;
  std::size_t free = 0;
  for (std::uint32_t i = 0; i < set.orbits().size(); ++i) {
    const int freedom = set.orbits()[i].freedom;
    free += freedom == 2 ? 1 : 0;
    if (freedom == 1) candidates.push_back({i, Unknown::along_u});
    if (freedom < 2 && set.weighted()) candidates.push_back({i, Unknown::weight});
  }
  const std::size_t kinds = set.weighted() ? 3 : 2, of_short_orbits = candidates.size();
  const std::size_t wanted =
      std::max(considered_unknowns(kinds * free + of_short_orbits, equations), of_short_orbits) -
      of_short_orbits;
  const std::vector<std::uint32_t> path = along_a_path(set, wanted);
  for (std::size_t k = 0; k < wanted; ++k)
    candidates.push_back({path[k * free / wanted], static_cast<Unknown::Kind>(k % kinds)});
  return candidates;
}

}  // namespace

Solution refine(int degree, Solution rough, const Watch& watch) {
  const Request request{{.degree = degree, .tolerance = 5 * target_residual(degree)}};
  SolveOptions options = recipe_for_attempt(request, rough.arrangement).descent;
  options.keeps_clear = false;
  Attempt attempt(options, std::move(rough));
  attempt.converge(watch);
  return attempt.solution();
}

std::size_t considered_unknowns(std::size_t unknowns, std::size_t equations) {
  return std::min(unknowns, equations + std::max<std::size_t>(equations / 4, 1000));
}

SquareSystem::SquareSystem(const ExactSet& set, const NormalMatrix& normal, const Stages& stages)
    : set_(set), normal_(normal) {
  const std::size_t equations = set.equations();
  const std::vector<Unknown> candidates = candidates_of(set, equations);
  if (candidates.size() < equations) throw NotProved("there are fewer unknowns than equations");
  factor_ = normal.block(candidates, stages("matrix"));
  for (const std::size_t k : pivoted_cholesky(factor_, equations, stages("pivot")))
    unknowns_.push_back(candidates[k]);
  if (unknowns_.size() < equations) throw NotProved("the Jacobian is singular");
}

void SquareSystem::solve(std::span<double> b) const {
  solve_lower(factor_, b);
  solve_lower_transposed(factor_, b);
}

double SquareSystem::least_eigenvalue() const {
  Random random(1);
  std::vector<double> start(factor_.rows());
  for (std::size_t k = 0; k < unknowns_.size(); ++k) start[k] = random.normal();
  const RitzBounds inverse = lanczos(
      [&](std::span<const double> in, std::span<double> out) {
        std::ranges::copy(in, out.begin());
        solve(out);
      },
      start,
      [](const RitzBounds& b) {
        return b.steps >= 40 || (b.steps > 8 && b.largest.error < 0.01 * b.largest.value);
      });
  return 1 / inverse.largest.value;
}

void SquareSystem::improve(std::span<Ball> values, const WeylBound& sums) const {
  Points points;
  for (const ExactSet::Orbit& orbit : set_.orbits()) points.push_back(orbit.centre.point.nearest());
  const auto transform = make_transform(EvaluatorKind::direct, set_.degree());
  transform->set_points(points, full_accuracy);
  Points gradients(points.size());
  std::vector<double> potential(points.size()), step(factor_.rows());
  transform->gradient(sums.potential, gradients);
  transform->synthesise(sums.potential, potential);
  for (std::size_t k = 0; k < unknowns_.size(); ++k) {
    const auto [i, kind] = unknowns_[k];
    const BallVector& tangent = kind == Unknown::along_u ? set_.orbits()[i].u : set_.orbits()[i].v;
    step[k] = normal_.factor(unknowns_[k]) *
              (kind == Unknown::weight ? potential[i] : dot(gradients[i], tangent.nearest()));
  }
  solve(step);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = (values[k] - step[k]).midpoint();
}

}  // namespace tdesign
