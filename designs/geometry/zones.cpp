#include "tdesign/designs/geometry/zones.hpp"

#include <bit>
#include <numbers>

namespace tdesign {

Zones::Zones(std::span<const Vec3> points, int count) {
  if (count == 1) return;
  // An irrational stride does not fall in with any pattern in the order of the points.
  const std::size_t samples = std::min<std::size_t>(points.size(), 4096 * count);
  std::vector<double> heights(std::max<std::size_t>(samples, 1));
  for (std::size_t k = 0; k < samples; ++k) {
    const double place = std::fmod(static_cast<double>(k) * std::numbers::phi, 1);
    heights[k] =
        points[samples == points.size() ? k : static_cast<std::size_t>(place * points.size())].z;
  }
  // Each cut is selected between two that stand already, which is quicker than a sort.
  const auto cut_at = [&](int k) { return heights.begin() + samples * k / count; };
  for (int step = std::bit_floor<unsigned>(count - 1); step > 0; step /= 2) {
    for (int k = step; k < count; k += 2 * step) {
      const auto first = k == step ? cut_at(0) : std::min(cut_at(k - step) + 1, cut_at(k));
      std::nth_element(first, cut_at(k), cut_at(std::min(k + step, count)), std::greater{});
    }
  }
  for (int k = 1; k < count; ++k) cuts_.push_back(*cut_at(k));
}

Zones::Range Zones::around(int zone, double angle) const {
  const auto theta = [&](int cut) { return std::acos(std::clamp(cuts_[cut], -1.0, 1.0)); };
  const double north = zone == 0 ? 0 : theta(zone - 1) - angle;
  const double south = zone + 1 == count() ? std::numbers::pi : theta(zone) + angle;
  return {south < std::numbers::pi ? std::cos(south) : -2, north > 0 ? std::cos(north) : 2};
}

}  // namespace tdesign
