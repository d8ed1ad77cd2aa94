#include "tdesign/designs/geometry.hpp"

#include <algorithm>
#include <mutex>
#include <numbers>
#include <tuple>

#include "tdesign/designs/base/cell_list.hpp"
#include "tdesign/designs/base/neighbours.hpp"
#include "tdesign/designs/base/zones.hpp"
#include "tdesign/designs/checks/hull.hpp"
#include "tdesign/designs/checks/zoned_geometry.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Without exact duplicates, and in an order that keeps neighbours close in memory.
Points distinct_points(std::span<const Vec3> all) {
  Points points(all.begin(), all.end());
  const double bands = std::sqrt(static_cast<double>(all.size())) / 16;
  const auto key = [&](Vec3 p) { return std::tuple(static_cast<int>(p.z * bands), p.x, p.y, p.z); };
  std::sort(points.begin(), points.end(), [&](Vec3 a, Vec3 b) { return key(a) < key(b); });
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

struct Extremes {
  double covering = 0, closest = 4;  ///< An angle, which is pi if unknown, and a squared chord.

  /// Takes in one of the tree's points, and leaves its neighbours in `near`.
  void add(const PointTree& tree, Vec3 p, Neighbours& near, VoronoiCell& cell) {
    tree.find(p, 8, near);
    if (near.count > 1) closest = std::min(closest, near.squared_chord[1]);
    if (covering == std::numbers::pi) return;
    covering =
        cell.measure(tree, near, covering) ? std::max(covering, cell.radius()) : std::numbers::pi;
  }
};

/// For the points of one zone, which see the others only within `margin` of it.
Extremes extremes_in(const Zones& zones, int zone, std::span<const Vec3> all, double margin) {
  const Zones::Range range = zones.around(zone, margin);
  Points points;
  std::ranges::copy_if(all, std::back_inserter(points), [&](Vec3 p) { return range.holds(p); });
  if (points.size() <= Neighbours::most) return {.covering = std::numbers::pi};
  // The cells of an even set lie well within half of this. A tree takes the others.
  const double reach = 0.58 * margin;
  const CellList list(points, reach);
  std::optional<PointTree> tree;
  Extremes found;
  Neighbours near;
  VoronoiCell cell;
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const Vec3 p = list.points()[i];
    if (zones.of(p) != zone) continue;
    const bool listed = list.find(i, near);
    if (listed) cell.cut(list.points(), near);
    if (listed && cell.radius() <= std::max(reach / 2, found.covering)) {
      found.covering = std::max(found.covering, cell.radius());
      found.closest =
          std::min(found.closest,
                   std::ranges::min(std::span(near.squared_chord).first(near.count).subspan(1)));
    } else {
      found.add(tree ? *tree : tree.emplace(list.points()), p, near, cell);
    }
    if (found.covering > margin / 2 || found.closest < 1e-18) break;
  }
  return found;
}

/// The quick way for a large set, with a small tree for each zone. It gives up on wide holes and on
/// duplicates.
std::optional<Geometry> measure_by_zones(std::span<const Vec3> points, const Team& team) {
  const auto n = static_cast<double>(points.size());
  const double margin = 3 * std::sqrt(4 * std::numbers::pi / n);
  const int each = 2 * static_cast<int>(std::ceil(std::sqrt(n) / (150 * team.size())));
  const Zones zones(points, each * team.size());
  std::vector<Extremes> found(zones.count(), {0, 0});
  parallel_for(each, 1, true, [&](std::size_t k) {
    const int zone = each * team.rank() + static_cast<int>(k);
    found[zone] = extremes_in(zones, zone, points, margin);
  });
  team.sum({&found.front().covering, 2 * found.size()});
  const double covering = std::ranges::max(found, {}, &Extremes::covering).covering,
               closest = std::ranges::min(found, {}, &Extremes::closest).closest;
  if (covering > margin / 2 || closest < 1e-18) return std::nullopt;
  Geometry geometry;
  geometry.covering_radius = covering;
  geometry.separation = chord_angle(closest);
  geometry.mesh_ratio = 2 * covering / chord_angle(closest);
  return geometry;
}

Geometry measure_whole(std::span<const Vec3> all) {
  const Points points = distinct_points(all);
  const PointTree tree(points);

  // Large sets get their covering radius cell by cell, in parallel. A cell that reaches far, or a
  // small set, leaves it to the convex hull.
  double covering = points.size() > 2000 ? 0 : std::numbers::pi, closest = 4;
  std::size_t duplicates = all.size() - points.size();
  std::mutex totals;
  parallel_ranges(
      points.size(), 1024, points.size() > 2000, [&](std::size_t begin, std::size_t end) {
        std::unique_lock lock(totals);
        Extremes found{covering, closest};
        lock.unlock();
        std::size_t repeated = 0;
        Neighbours near;
        VoronoiCell cell;
        for (std::size_t i = begin; i < end; ++i) {
          found.add(tree, points[i], near, cell);
          for (std::size_t k = 1; k < near.count && near.squared_chord[k] < 1e-18; ++k) {
            if (near.index[k] >= i) continue;
            ++repeated;
            break;
          }
        }
        lock.lock();
        covering = std::max(covering, found.covering);
        closest = std::min(closest, found.closest);
        duplicates += repeated;
      });

  Geometry geometry{.duplicates = duplicates};
  geometry.covering_radius = covering < std::numbers::pi ? covering : hull_covering_radius(points);
  if (all.size() > 1) {
    const double separation = all.size() > points.size() ? 0 : chord_angle(closest);
    geometry.separation = separation;
    if (separation > 0) geometry.mesh_ratio = 2 * geometry.covering_radius / separation;
  }
  return geometry;
}

}  // namespace

Geometry measure_geometry(std::span<const Vec3> points, const Team& team) {
  const auto geometry = points.size() > 8000 ? measure_by_zones(points, team) : std::nullopt;
  return geometry ? *geometry : measure_whole(points);
}

Geometry measure_geometry(std::span<const Vec3> points) {
  return measure_geometry(points, Team::alone());
}

}  // namespace tdesign
