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

  double farthest(std::span<const Vec3> points) {
    if (norm(shortest_sum_) > 1e-12) add(-1 * normalised(shortest_sum_));
    double radius = 0;
    for (const Vec3 y : directions_) {
      const Vec3 nearest =
          *std::ranges::min_element(points, {}, [&](Vec3 p) { return norm(p - y); });
      radius = std::max(radius, angle(nearest, y));
    }
    return radius;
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
  Hull(std::span<const Vec3> points, std::string command) : points_(points.begin(), points.end()) {
    qh_zero(state_.get(), silence_.get());
    built_ = qh_new_qhull(state_.get(), 3, static_cast<int>(points_.size()), &points_[0].x, False,
                          command.data(), nullptr, silence_.get()) == 0;
  }
  ~Hull() {
    int long_blocks = 0, long_bytes = 0;
    qh_freeqhull(state_.get(), False);
    qh_memfreeshort(state_.get(), &long_blocks, &long_bytes);
  }
  Hull(const Hull&) = delete;
  Hull& operator=(const Hull&) = delete;

  /// Returns false if Qhull failed.
  bool add_to(Candidates& candidates) const {
    if (!built_) return false;
    const facetT* nearest = state_->facet_list;
    for (const facetT* f = nearest; f != nullptr && f->next != nullptr; f = f->next) {
      if (f->offset > nearest->offset) nearest = f;
      for (int k = 0; k < 3; ++k) candidates.add_edge(corner(f, k), corner(f, (k + 1) % 3));
    }
    candidates.add({nearest->normal[0], nearest->normal[1], nearest->normal[2]});
    return true;
  }

 private:
  Vec3 corner(const facetT* facet, int k) const {
    const auto* vertex = SETelemt_(facet->vertices, k, vertexT);
    return points_[qh_pointid(state_.get(), vertex->point)];
  }

  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  Points points_;
  std::unique_ptr<std::FILE, Close> silence_{std::fopen("/dev/null", "w")};
  std::unique_ptr<qhT> state_ = std::make_unique<qhT>();
  bool built_ = false;
};

}  // namespace

double hull_covering_radius(std::span<const Vec3> points) {
  Candidates candidates;
  if (const auto normal = common_plane(points)) {
    add_polygon(points, *normal, candidates);
  } else if ((points.size() > many_for_hull || !Hull(points, "qhull Qt Pp").add_to(candidates)) &&
             !Hull(points, "qhull QJ Pp")
                  .add_to(candidates)) {  // Joggling survives near-flat sets.
    throw Error("Qhull could not build the convex hull of the points");
  }
  return candidates.farthest(points);
}

}  // namespace tdesign
