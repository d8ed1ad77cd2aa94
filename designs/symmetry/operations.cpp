#include "tdesign/designs/symmetry/operations.hpp"

#include <algorithm>
#include <numbers>

namespace tdesign {
namespace {

/// The axis and the fold of the rotation with these images of the coordinate axes. There is no
/// result unless its angle is 2 pi / n.
std::optional<Operations::Turn> turn_of(Vec3 x, Vec3 y, Vec3 z) {
  const double twice_cosine = x.x + y.y + z.z - 1;
  const Vec3 skew{y.z - z.y, z.x - x.z, x.y - y.x};
  const double angle = std::atan2(norm(skew), twice_cosine),
               fold = std::round(2 * std::numbers::pi / angle);
  if (!(fold <= max_fold) ||
      std::abs(angle - 2 * std::numbers::pi / fold) > std::min(0.02, 2 / (fold * fold)))
    return std::nullopt;
  // R + R' - 2 cos(angle) I is a multiple of axis axis', but a small one for a small angle.
  const Vec3 axis = fold > 5 ? skew
                             : std::max({Vec3{2 * x.x - twice_cosine, x.y + y.x, x.z + z.x},
                                         Vec3{x.y + y.x, 2 * y.y - twice_cosine, y.z + z.y},
                                         Vec3{x.z + z.x, y.z + z.y, 2 * z.z - twice_cosine}},
                                        [](Vec3 v, Vec3 w) { return dot(v, v) < dot(w, w); });
  return Operations::Turn{normalised(axis), static_cast<int>(fold)};
}

/// Adds the map from one frame to another, if it fits the set. An improper one has the sign -1.
bool add_operation(PointFinder& set, const Isometry& from, const Isometry& to, double sign,
                   Operations& found) {
  const auto map = [&](Vec3 p) {
    const Vec3 local = from.inverse(p);
    return to({local.x, sign * local.y, local.z});
  };
  for (std::size_t k = 0; k < 24; ++k) {
    if (!set.point_at(map(set.points()[k * set.points().size() / 24]))) return false;
  }
  // A reflection is minus the half turn about its normal.
  const auto turn = turn_of(map({sign, 0, 0}), map({0, sign, 0}), map({0, 0, sign}));
  if (turn && sign > 0) found.turns.push_back(*turn);
  if (turn && sign < 0 && turn->fold == 2) found.mirrors.push_back(turn->axis);
  return true;
}

}  // namespace

Isometry frame_along(Vec3 z, Vec3 x) {
  x = normalised(tangential(x, z));
  const Vec3 y = cross(z, x);
  return {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}};
}

std::optional<std::uint32_t> PointFinder::point_at(Vec3 place) {
  tree_.find(place, 1, near_, tolerance_);
  if (near_.count == 0) return std::nullopt;
  return near_.index[0];
}

Points PointFinder::alike(Vec3 model) {
  constexpr std::size_t neighbours = 7, most = 3000;
  Neighbours wanted;
  tree_.find(model, neighbours, wanted);
  Points found;
  for (const Vec3 p : points()) {
    tree_.find(p, neighbours, near_);
    double gap = 0;
    for (std::size_t k = 0; k < near_.count; ++k)
      gap = std::max(
          gap, std::abs(std::sqrt(near_.squared_chord[k]) - std::sqrt(wanted.squared_chord[k])));
    if (gap <= tolerance_ && found.size() < most) found.push_back(p);
  }
  return found;
}

/// An operation is fixed by its sign and by where it takes two points, best at right angles.
Operations find_operations(PointFinder& set) {
  const Vec3 a = set.points()[set.points().size() / 3];
  const Vec3 b =
      *std::ranges::min_element(set.points(), {}, [&](Vec3 p) { return std::abs(dot(a, p)); });
  Operations found;
  if (std::abs(dot(a, b)) > 0.99) return found;
  const Isometry from = frame_along(a, b);
  const Points like_b = set.alike(b);
  int count = 0;
  for (const Vec3 new_a : set.alike(a)) {
    if (count > 64 * max_fold) break;
    for (const Vec3 new_b : like_b) {
      if (std::abs(dot(new_a, new_b) - dot(a, b)) > set.tolerance()) continue;
      for (const double sign : {1, -1})
        count += add_operation(set, from, frame_along(new_a, new_b), sign, found) ? 1 : 0;
    }
  }
  return found;
}

}  // namespace tdesign
