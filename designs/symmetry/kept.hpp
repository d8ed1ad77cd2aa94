#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// The user's fixed points, in the user's order. They make up whole orbits of the group. A search
/// has hundreds of arrangements, so copies share the points.
class Kept {
 public:
  /// `orbits` numbers each point's orbit from 0, and is empty if each point is one by itself. Bit k
  /// of `axes` is set if the points include the group's axis orbit k.
  Kept(Points points = {}, std::vector<std::uint32_t> orbits = {}, unsigned axes = 0)
      : orbit_count_(orbits.empty() ? points.size() : std::ranges::max(orbits) + 1),
        axes_(axes),
        shared_(std::make_shared<const Shared>(Shared{std::move(points), std::move(orbits)})) {}
  Kept(const Kept&) = default;
  Kept& operator=(const Kept&) = default;

  const Points& points() const { return shared_->points; }
  std::size_t size() const { return points().size(); }
  bool empty() const { return points().empty(); }

  std::size_t orbit_count() const { return orbit_count_; }
  std::size_t orbit_of(std::size_t j) const {
    return shared_->orbits.empty() ? j : shared_->orbits[j];
  }
  unsigned axes() const { return axes_; }

 private:
  struct Shared {
    Points points;
    std::vector<std::uint32_t> orbits;
  };
  std::size_t orbit_count_;
  unsigned axes_;
  std::shared_ptr<const Shared> shared_;
};

}  // namespace tdesign
