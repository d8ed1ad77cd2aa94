// The direction farthest from a set is the outward normal of a facet of its hull or, if the set
// fits in a hemisphere, possibly the opposite of the midpoint of the hull's longest edge.
#include "tdesign/designs/geometry/hull.hpp"

#include <libqhull_r/libqhull_r.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

/// Directions that may be the farthest from the set.
class Candidates {
 public:
  void add(Vec3 direction) { directions_.push_back(direction); }

  void add_edge(Vec3 a, Vec3 b) {
    if (norm(a + b) < norm(shortest_sum_)) shortest_sum_ = a + b;
  }

  Gap farthest(std::span<const Vec3> points) {
    if (norm(shortest_sum_) > 1e-12) add(-1 * normalised(shortest_sum_));
    Gap gap;
    for (const Vec3 y : directions_) {
      const Vec3 nearest =
          *std::ranges::min_element(points, {}, [&](Vec3 p) { return norm(p - y); });
      if (angle(nearest, y) > gap.radius) gap = {y, angle(nearest, y)};
    }
    return gap;
  }

 private:
  Points directions_;
  Vec3 shortest_sum_{3, 0, 0};
};

/// The normal of a plane that holds all the points, if there is one.
std::optional<Vec3> common_plane(std::span<const Vec3> points) {
  const Vec3 origin = points[0];
  const auto farthest = [&](const auto& distance) {
    return *std::ranges::max_element(points, {}, [&](Vec3 p) { return distance(p - origin); }) -
           origin;
  };
  const Vec3 along = farthest([](Vec3 d) { return norm(d); });
  if (norm(along) < 1e-7) return origin;
  const Vec3 across = cross(along, farthest([&](Vec3 d) { return norm(cross(along, d)); }));
  if (points.size() == 2 || norm(across) < 1e-13 * norm(along))
    return tangent_frame(normalised(along)).u;
  const Vec3 normal = normalised(across);
  const auto height = [&](Vec3 d) { return std::abs(dot(d, normal)); };
  return height(farthest(height)) < 1e-12 ? std::optional(normal) : std::nullopt;
}

void add_polygon(std::span<const Vec3> points, Vec3 normal, Candidates& candidates) {
  candidates.add(normal);
  candidates.add(-1 * normal);
  const TangentFrame frame = tangent_frame(normal);
  Points ring(points.begin(), points.end());
  std::ranges::sort(ring, {}, [&](Vec3 p) { return std::atan2(dot(p, frame.v), dot(p, frame.u)); });
  for (std::size_t i = 0; i < ring.size(); ++i)
    candidates.add_edge(ring[i], ring[(i + 1) % ring.size()]);
}

class Hull {
 public:
  /// The points have `dimension` coordinates each, and outlive the hull.
  Hull(std::span<double> coordinates, int dimension, std::string command) {
    qh_zero(state_.get(), silence_.get());
    built_ = qh_new_qhull(state_.get(), dimension, static_cast<int>(coordinates.size()) / dimension,
                          coordinates.data(), False, command.data(), nullptr, silence_.get()) == 0;
  }
  ~Hull() {
    int long_blocks = 0, long_bytes = 0;
    qh_freeqhull(state_.get(), False);
    qh_memfreeshort(state_.get(), &long_blocks, &long_bytes);
  }
  Hull(const Hull&) = delete;
  Hull& operator=(const Hull&) = delete;

  bool is_built() const { return built_; }
  std::size_t vertices() const { return state_->num_vertices; }

  /// Calls `visit(i, j)` with the ends of each edge of each facet, and returns the facet that is
  /// nearest to the origin. Throws if Qhull has failed.
  template <class Visit>
  const facetT& for_each_edge(const Visit& visit) const {
    if (!built_) throw Error("Qhull could not build the convex hull of the points");
    const facetT* nearest = state_->facet_list;
    for (const facetT* f = nearest; f->next != nullptr; f = f->next) {
      if (f->offset > nearest->offset) nearest = f;
      for (int k = 1; k < state_->hull_dim; ++k) {
        for (int j = 0; j < k; ++j) visit(corner(f, j), corner(f, k));
      }
    }
    return *nearest;
  }

 private:
  std::size_t corner(const facetT* facet, int k) const {
    return qh_pointid(state_.get(), SETelemt_(facet->vertices, k, vertexT)->point);
  }
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::unique_ptr<std::FILE, Close> silence_{std::fopen("/dev/null", "w")};
  std::unique_ptr<qhT> state_ = std::make_unique<qhT>();
  bool built_ = false;
};

void add_hull(std::span<const Vec3> points, Candidates& candidates) {
  Points copy(points.begin(), points.end());
  const std::span coordinates(&copy[0].x, 3 * copy.size());
  std::optional<Hull> hull;
  if (points.size() <= many_for_hull) hull.emplace(coordinates, 3, "qhull Qt Pp");
  // Joggling also survives nearly flat sets.
  if (!hull || !hull->is_built()) hull.emplace(coordinates, 3, "qhull QJ Pp");
  const double* normal = hull->for_each_edge([&](std::size_t i, std::size_t j) {
                               candidates.add_edge(points[i], points[j]);
                             })
                             .normal;
  candidates.add({normal[0], normal[1], normal[2]});
}

}  // namespace

Gap largest_gap(std::span<const Vec3> points) {
  Candidates candidates;
  if (const auto normal = common_plane(points)) {
    add_polygon(points, *normal, candidates);
  } else {
    add_hull(points, candidates);
  }
  return candidates.farthest(points);
}

Geometry rotation_geometry(std::vector<double> quaternions) {
  // Both q and -q stand for one rotation, and an angle between quaternions is half of one between
  // rotations. Sets with a symmetry have many on one sphere, so the hull is always joggled.
  const std::size_t given = quaternions.size();
  for (std::size_t k = 0; k < given; ++k) quaternions.push_back(-quaternions[k]);
  const Hull hull(quaternions, 4, "qhull QJ Pp");
  double square = 4;  // The closest pair is an edge of the hull.
  const facetT& nearest = hull.for_each_edge([&](std::size_t i, std::size_t j) {
    double sum = 0;
    for (int k = 0; k < 4; ++k) sum += std::pow(quaternions[4 * i + k] - quaternions[4 * j + k], 2);
    square = std::min(square, sum);
  });
  Geometry geometry{0, 2 * std::acos(std::max(-nearest.offset, 0.0))};
  // Only a rotation that repeats another can fail to be a vertex.
  if (hull.vertices() < given / 2 || square < 1e-18) return geometry;
  geometry.separation = 4 * std::asin(std::sqrt(square) / 2);
  geometry.mesh_ratio = 2 * geometry.covering_radius / *geometry.separation;
  return geometry;
}

}  // namespace tdesign
