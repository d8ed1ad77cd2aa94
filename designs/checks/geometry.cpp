#include "tdesign/designs/geometry.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <nanoflann.hpp>
#include <numbers>
#include <tuple>

#include "tdesign/designs/base/zones.hpp"
#include "tdesign/designs/checks/hull.hpp"
#include "tdesign/designs/checks/zoned_geometry.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The points as nanoflann reads them.
struct Cloud {
  const Points& points;

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return axis == 0 ? points[i].x : axis == 1 ? points[i].y : points[i].z;
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};
using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud,
                                                 3, std::uint32_t>;

constexpr std::size_t most_neighbours = 256;

/// A point's nearest points, the first being itself.
struct Neighbours {
  std::array<std::uint32_t, most_neighbours> index;
  std::array<double, most_neighbours> squared_chord;
  std::size_t count = 0;

  void find(const Tree& tree, const Vec3& p, std::size_t wanted) {
    const std::array query{p.x, p.y, p.z};
    count = tree.knnSearch(query.data(), wanted, index.data(), squared_chord.data());
  }
};

double chord_angle(double squared_chord) {
  return 2 * std::asin(std::min(1.0, std::sqrt(squared_chord) / 2));
}

/// The radius of the Voronoi cell that these neighbours leave to p, or pi if it is not small.
/// Bisectors are straight lines in the gnomonic projection about p.
double cell_radius(Vec3 p, const Points& points, const Neighbours& near) {
  struct Corner {
    double a, b;
  };
  thread_local std::vector<Corner> cell, clipped;
  cell = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
  const TangentFrame frame = tangent_frame(p);
  for (std::size_t k = 1; k < near.count; ++k) {
    const Vec3 offset = points[near.index[k]] - p;
    const double u = dot(offset, frame.u), v = dot(offset, frame.v);
    const auto excess = [&](Corner c) { return c.a * u + c.b * v - near.squared_chord[k] / 2; };
    clipped.clear();
    Corner from = cell.back();
    for (const Corner to : cell) {
      const double e0 = excess(from), e1 = excess(to);
      if ((e0 > 0) != (e1 > 0)) {
        const double s = e0 / (e0 - e1);
        clipped.push_back({from.a + s * (to.a - from.a), from.b + s * (to.b - from.b)});
      }
      if (e1 <= 0) clipped.push_back(to);
      from = to;
    }
    if (clipped.empty()) return std::numbers::pi;
    cell.swap(clipped);
  }
  double farthest = 0;
  for (const Corner c : cell) farthest = std::max(farthest, c.a * c.a + c.b * c.b);
  return farthest < 0.9 ? std::atan(std::sqrt(farthest)) : std::numbers::pi;
}

/// The exact radius of p's cell, or a smaller figure if it cannot exceed `known`; pi on failure.
double settled_radius(Vec3 p, const Points& points, const Tree& tree, Neighbours& near,
                      double known) {
  for (;;) {
    const double radius = cell_radius(p, points, near);
    if (radius <= known) return 0;
    // A point more than twice the radius away cannot cut the cell.
    if (2 * radius <= chord_angle(near.squared_chord[near.count - 1])) return radius;
    if (near.count >= most_neighbours) return std::numbers::pi;
    near.find(tree, p, 2 * near.count);
  }
}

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
  double covering = 0, closest = 4;  ///< An angle, and a squared chord.
};

/// For the points of one zone, which see the others only within `margin` of it.
Extremes extremes_in(const Zones& zones, int zone, std::span<const Vec3> all, double margin) {
  const Zones::Range range = zones.around(zone, margin);
  Points points;
  std::ranges::copy_if(all, std::back_inserter(points), [&](Vec3 p) { return range.holds(p); });
  if (points.size() <= most_neighbours) return {.covering = std::numbers::pi};
  const Cloud cloud{points};
  const Tree tree(3, cloud, nanoflann::KDTreeSingleIndexAdaptorParams(16));
  Extremes found;
  Neighbours near;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (zones.of(points[i]) != zone) continue;
    near.find(tree, points[i], 8);
    found.closest = std::min(found.closest, near.squared_chord[1]);
    found.covering =
        std::max(found.covering, settled_radius(points[i], points, tree, near, found.covering));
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
  const Cloud cloud{points};
  const Tree tree(3, cloud, nanoflann::KDTreeSingleIndexAdaptorParams(16));

  // Large sets get their covering radius cell by cell, in parallel. A cell that reaches far, or a
  // small set, leaves it to the convex hull.
  double covering = points.size() > 2000 ? 0 : std::numbers::pi, closest = 4;
  std::size_t duplicates = all.size() - points.size();
  std::mutex totals;
  parallel_ranges(
      points.size(), 1024, points.size() > 2000, [&](std::size_t begin, std::size_t end) {
        std::unique_lock lock(totals);
        double widest = covering, nearest = closest;
        lock.unlock();
        std::size_t repeated = 0;
        Neighbours near;
        for (std::size_t i = begin; i < end; ++i) {
          near.find(tree, points[i], 8);
          if (near.count > 1) nearest = std::min(nearest, near.squared_chord[1]);
          for (std::size_t k = 1; k < near.count && near.squared_chord[k] < 1e-18; ++k) {
            if (near.index[k] >= i) continue;
            ++repeated;
            break;
          }
          if (widest < std::numbers::pi) {
            widest = std::max(widest, settled_radius(points[i], points, tree, near, widest));
          }
        }
        lock.lock();
        covering = std::max(covering, widest);
        closest = std::min(closest, nearest);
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
