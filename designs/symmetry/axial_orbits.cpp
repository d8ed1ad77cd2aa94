#include "tdesign/designs/symmetry/axial_orbits.hpp"

#include <atomic>
#include <numbers>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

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
