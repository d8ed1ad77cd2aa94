#include "tdesign/designs/base/neighbours.hpp"

#include <algorithm>
#include <nanoflann.hpp>
#include <numbers>

namespace tdesign {

/// The points as nanoflann reads them, and its tree.
struct PointTree::Index {
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Index>,
                                                   Index, 3, std::uint32_t>;

  explicit Index(std::span<const Vec3> all)
      : points(all),
        tree(std::make_unique<Tree>(3, *this, nanoflann::KDTreeSingleIndexAdaptorParams(16))) {}

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return axis == 0 ? points[i].x : axis == 1 ? points[i].y : points[i].z;
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }

  std::span<const Vec3> points;
  std::unique_ptr<Tree> tree;
};

PointTree::PointTree(std::span<const Vec3> points)
    : points_(points), index_(std::make_unique<Index>(points)) {}

PointTree::~PointTree() = default;

void PointTree::find(Vec3 place, std::size_t wanted, Neighbours& near) const {
  const std::array query{place.x, place.y, place.z};
  near.count =
      index_->tree->knnSearch(query.data(), wanted, near.index.data(), near.squared_chord.data());
}

void VoronoiCell::cut(std::span<const Vec3> points, const Neighbours& near) {
  constexpr double box = 4;
  corners_ = {{box, box, 0}, {-box, box, 0}, {-box, -box, 0}, {box, -box, 0}};
  radius_ = std::numbers::pi;
  const Vec3 p = points[near.index[0]];
  const TangentFrame frame = tangent_frame(p);
  for (std::uint32_t k = 1; k < near.count; ++k) {
    const Vec3 offset = points[near.index[k]] - p;
    const double u = dot(offset, frame.u), v = dot(offset, frame.v);
    const auto excess = [&](Corner c) { return c.a * u + c.b * v - near.squared_chord[k] / 2; };
    clipped_.clear();
    Corner from = corners_.back();
    for (const Corner to : corners_) {
      const double e0 = excess(from), e1 = excess(to);
      if ((e0 > 0) != (e1 > 0)) {
        const double s = e0 / (e0 - e1);
        clipped_.push_back({from.a + s * (to.a - from.a), from.b + s * (to.b - from.b),
                            e1 > 0 ? k : from.neighbour});
      }
      if (e1 <= 0) clipped_.push_back(to);
      from = to;
    }
    if (clipped_.empty()) return;
    corners_.swap(clipped_);
  }
  double farthest = 0;
  for (const Corner c : corners_) farthest = std::max(farthest, c.a * c.a + c.b * c.b);
  if (farthest < 0.9 * box * box) radius_ = std::atan(std::sqrt(farthest));
}

bool VoronoiCell::settle(const PointTree& tree, Neighbours& near, double enough) {
  for (;;) {
    cut(tree.points(), near);
    // A point more than twice the radius away cannot cut the cell.
    if (radius_ <= enough || 2 * radius_ <= chord_angle(near.squared_chord[near.count - 1]))
      return true;
    if (near.count == tree.points().size()) return radius_ < std::numbers::pi;
    if (near.count == Neighbours::most) return false;
    tree.find(tree.points()[near.index[0]], std::min(2 * near.count, Neighbours::most), near);
  }
}

}  // namespace tdesign
