#include "tdesign/designs/geometry.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <numbers>
#include <tuple>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/geometry/cell_list.hpp"
#include "tdesign/designs/geometry/hull.hpp"
#include "tdesign/designs/symmetry/domain.hpp"
#include "tdesign/designs/verify/mesh_ratio.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// The points without exact duplicates, in an order that keeps neighbours close in memory.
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

/// One thread's part of a large set. A kernel passes over the points that can set no record, which
/// in an even set are nearly all. Nothing beyond `margin` is seen.
class RowGauge {
 public:
  RowGauge(const Surroundings& set, const CellList& list, double margin, double reach)
      : set_(set), list_(list), margin_(margin), reach_(reach) {}

  const Extremes& found() const { return found_; }
  bool has_given_up() const { return found_.covering > margin_ / 2 || found_.closest < 1e-18; }

  void measure(const CellList::Row& row) {
    // The kernel works in single precision, and cannot tell apart points that are very close.
    const double radius = 0.98 * std::clamp(found_.covering, reach_ / 4, reach_ / 2);
    find_gaps(row, static_cast<float>(radius), static_cast<float>(2 * radius), row.vectors,
              row.numbers);
    const auto [x, y, z] = row.vectors;
    const bool settled = radius < found_.covering;
    for (std::uint32_t k = 0; k < row.own.end - row.own.begin && !has_given_up(); ++k) {
      const bool is_close =
          row.numbers[k] < std::max(1.02 * found_.closest, 0.01 * reach_ * reach_);
      if (!settled || is_close || x[k] != 0 || y[k] != 0 || z[k] != 0)
        measure(row, row.own.begin + k);
    }
  }

 private:
  void measure(const CellList::Row& row, std::uint32_t slot) {
    const Vec3 p = set_.places()[list_.index(slot)];
    if (set_.domain().depth(p) < -1e-9) return;
    const bool listed = list_.find(row, slot, near_);
    if (listed) cell_.cut(set_.places(), near_);
    if (!listed || cell_.radius() > std::max(reach_ / 2, found_.covering))
      return found_.add(tree_around(row.band), p, near_, cell_);
    found_.covering = std::max(found_.covering, cell_.radius());
    for (std::size_t k = 1; k < near_.count; ++k)
      found_.closest = std::min(found_.closest, near_.squared_chord[k]);
  }

  /// A tree of the points near a band, for the long cells and the crowds of a product grid. Two
  /// bands are higher than the margin.
  const PointTree& tree_around(int band) {
    constexpr int block = 16;
    if (!tree_ || band / block != block_) {
      tree_.reset();
      block_ = band / block;
      points_ = list_.points_of_bands(block_ * block - 2, (block_ + 1) * block + 2);
      tree_ = std::make_unique<PointTree>(points_);
    }
    return *tree_;
  }

  const Surroundings& set_;
  const CellList& list_;
  double margin_, reach_;
  Extremes found_;
  Neighbours near_;
  VoronoiCell cell_;
  int block_ = 0;
  Points points_;
  std::unique_ptr<PointTree> tree_;
};

/// The quick way for a large set. It gives up on wide holes and on duplicates.
std::optional<Geometry> measure_by_rows(const Arrangement& arrangement,
                                        std::span<const Vec3> representatives, const Team& team) {
  const double margin = 3 * mean_spacing(arrangement.size());
  // The cells of an even set lie well within half of this.
  const double reach = 0.58 * margin;
  Surroundings set(arrangement, {representatives.begin(), representatives.end()});
  set.gather(margin);
  CellList list;
  list.assign(set.places(), reach);
  std::vector<std::optional<RowGauge>> gauges(thread_count());
  list.for_each_row([&](const CellList::Row& row) {
    std::optional<RowGauge>& gauge = gauges[row.worker];
    if (!gauge) gauge.emplace(set, list, margin, reach);
    if (row.band / 16 % team.size() == team.rank() && !gauge->has_given_up()) gauge->measure(row);
  });
  Extremes own;
  for (const std::optional<RowGauge>& gauge : gauges) {
    if (gauge)
      own = {std::max(own.covering, gauge->found().covering),
             std::min(own.closest, gauge->found().closest)};
  }
  const double covering = team.largest(own.covering), closest = -team.largest(-own.closest);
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
  // small set, leaves it to the convex hull. So do many long cells, as a few dense rings have.
  double covering = points.size() > 2000 ? 0 : std::numbers::pi, closest = 4;
  std::size_t duplicates = all.size() - points.size();
  // The hull takes about as long as this many visits.
  const std::size_t most_visits = 200 * std::max(points.size(), many_for_hull);
  std::atomic<std::size_t> visits = 0;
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
          const std::size_t before = cell.visits();
          if (visits > most_visits) found.covering = std::numbers::pi;
          found.add(tree, points[i], near, cell);
          if (cell.visits() > before) visits += cell.visits() - before;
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
  geometry.covering_radius = covering < std::numbers::pi ? covering : largest_gap(points).radius;
  if (all.size() > 1) {
    const double separation = all.size() > points.size() ? 0 : chord_angle(closest);
    geometry.separation = separation;
    if (separation > 0) geometry.mesh_ratio = 2 * geometry.covering_radius / separation;
  }
  return geometry;
}

}  // namespace

Geometry measure_geometry(const Arrangement& arrangement, std::span<const Vec3> representatives,
                          const Team& team) {
  if (arrangement.size() > 4000) {
    if (const auto geometry = measure_by_rows(arrangement, representatives, team)) return *geometry;
  }
  if (arrangement.size() == representatives.size()) return measure_whole(representatives);
  return measure_whole(arrangement.expand(representatives));
}

Geometry measure_geometry(std::span<const Vec3> points) {
  return measure_geometry({.orbits = points.size()}, points);
}

}  // namespace tdesign
