#include "tdesign/designs/symmetry/axial_orbits.hpp"

#include <algorithm>
#include <atomic>
#include <numbers>

#include "tdesign/designs/symmetry/operations.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

namespace {

/// There is no result unless each point's images are other points of the set.
std::optional<AxialOrbits> split_by(PointFinder& set, Operations::Turn turn) {
  const Isometry frame = frame_along(turn.axis, tangent_frame(turn.axis).u);
  AxialOrbits found{{.symmetry = axial_group(AxialFamily::cn, turn.fold)}};
  Points poles;
  std::vector<bool> taken(set.points().size());
  for (std::size_t j = 0; j < taken.size(); ++j) {
    if (taken[j]) continue;
    const Vec3 p = frame.inverse(set.points()[j]);
    if (std::hypot(p.x, p.y) < set.tolerance()) {
      poles.push_back(p);
      continue;
    }
    for (const Isometry& g : found.arrangement.group().elements) {
      const auto image = set.point_at(frame(g(p)));
      if (!image || taken[*image]) return std::nullopt;
      taken[*image] = true;
    }
    if (!taken[j]) return std::nullopt;
    found.representatives.push_back(p);
  }
  found.arrangement.orbits = found.representatives.size();
  found.arrangement.kept = poles;
  return found;
}

}  // namespace

AxialOrbits without_axis(std::span<const Vec3> points) {
  AxialOrbits each;
  each.arrangement.orbits = points.size();
  each.representatives.assign(points.begin(), points.end());
  return each;
}

AxialOrbits orbits_round_any_axis(std::span<const Vec3> points) {
  if (auto laid_out = orbits_round_axis(points)) return std::move(*laid_out);
  PointFinder set(points, 1e-12);
  std::vector<Operations::Turn> turns = find_operations(set).turns;
  std::ranges::stable_sort(turns, std::greater{}, &Operations::Turn::fold);
  for (const Operations::Turn& turn : turns) {
    if (auto found = split_by(set, turn)) return std::move(*found);
  }
  return without_axis(points);
}

std::optional<AxialOrbits> orbits_round_axis(std::span<const Vec3> points,
                                             std::span<const double> weights) {
  if (points.size() < 4000) return std::nullopt;
  std::size_t poles = 0;
  while (poles < 2 && points[poles].x == 0 && points[poles].y == 0) ++poles;
  const Vec3 a = points[poles], b = points[poles + 1];
  const double turn = std::atan2(std::abs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y);
  if (!(turn > 2 * std::numbers::pi / (max_fold + 0.5))) return std::nullopt;
  const auto fold = static_cast<std::size_t>(std::lround(2 * std::numbers::pi / turn));
  if ((points.size() - poles) % fold != 0) return std::nullopt;

  AxialOrbits found{{.symmetry = axial_group(AxialFamily::cn, static_cast<int>(fold)),
                     .orbits = (points.size() - poles) / fold,
                     .kept = Points(points.begin(), points.begin() + static_cast<int>(poles))}};
  found.representatives.resize(found.arrangement.orbits);
  const std::vector<Isometry>& turns = found.arrangement.group().elements;
  std::atomic<bool> holds = true;
  parallel_ranges(found.arrangement.orbits, 8192, true, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end && holds; ++i) {
      const std::size_t first = poles + i * fold;
      const Vec3 p = found.representatives[i] = points[first];
      for (std::size_t k = 1; k < fold; ++k) {
        const Vec3 miss = points[first + k] - turns[k](p);
        const bool is_image =
            std::abs(miss.x) <= 0x1p-53 && std::abs(miss.y) <= 0x1p-53 && miss.z == 0;
        if (!is_image || (!weights.empty() && weights[first + k] != weights[first])) holds = false;
      }
    }
  });
  return holds ? std::optional(std::move(found)) : std::nullopt;
}

}  // namespace tdesign
