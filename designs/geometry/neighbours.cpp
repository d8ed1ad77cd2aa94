#include "tdesign/designs/geometry/neighbours.hpp"

#include <algorithm>
#include <bit>
#include <nanoflann.hpp>
#include <numbers>

namespace tdesign {

std::vector<std::uint32_t> first_twins(std::span<const Vec3> points) {
  const auto place = [](Vec3 p) {
    const auto rounded = [](double c) { return static_cast<std::uint64_t>(std::llrint(1e9 * c)); };
    return std::array{rounded(p.x), rounded(p.y), rounded(p.z)};
  };
  constexpr std::uint32_t vacant = UINT32_MAX;
  std::vector<std::uint32_t> slots(std::bit_ceil(2 * points.size()), vacant), first(points.size());
  for (std::uint32_t j = 0; j < points.size(); ++j) {
    const auto own = place(points[j]);
    std::uint64_t hash = 0;
    for (const std::uint64_t c : own) hash = (hash ^ c ^ hash >> 29) * 0x9e3779b97f4a7c15;
    std::size_t at = (hash >> 32) & (slots.size() - 1);
    while (slots[at] != vacant && place(points[slots[at]]) != own)
      at = (at + 1) & (slots.size() - 1);
    if (slots[at] == vacant) slots[at] = j;
    first[j] = slots[at];
  }
  return first;
}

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

void PointTree::find(Vec3 place, std::size_t wanted, Neighbours& near, double reach) const {
  struct Results : nanoflann::KNNResultSet<double, std::uint32_t> {
    using KNNResultSet::KNNResultSet;
    // nanoflann calls it through a template.
    // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method)
    double worstDist() const {
      ++visits;
      return std::min(KNNResultSet::worstDist(), squared_reach);
    }
    double squared_reach = 0;
    mutable std::size_t visits = 0;
  };
  Results results(wanted);
  results.squared_reach = reach * reach;
  results.init(near.index.data(), near.squared_chord.data());
  const std::array query{place.x, place.y, place.z};
  index_->tree->findNeighbors(results, query.data(), {});
  near.count = results.size();
  near.visits = results.visits;
}

namespace {

/// Half the side of the square that a cell is cut from.
constexpr double cell_box = 4;

}  // namespace

void VoronoiCell::clip(Vec3 offset, std::uint32_t neighbour) {
  const double u = dot(offset, frame_.u), v = dot(offset, frame_.v),
               level = dot(offset, offset) / 2;
  const auto excess = [&](Corner c) { return c.a * u + c.b * v - level; };
  if (std::ranges::none_of(corners_, [&](Corner c) { return excess(c) > 0; })) return;
  clipped_.clear();
  Corner from = corners_.back();
  for (const Corner to : corners_) {
    const double e0 = excess(from), e1 = excess(to);
    if ((e0 > 0) != (e1 > 0)) {
      const double s = e0 / (e0 - e1);
      clipped_.push_back({from.a + s * (to.a - from.a), from.b + s * (to.b - from.b),
                          e1 > 0 ? neighbour : from.neighbour});
    }
    if (e1 <= 0) clipped_.push_back(to);
    from = to;
  }
  // Rounding alone can cut it all away. The square then says that nothing is known.
  if (clipped_.empty())
    clipped_ = {{cell_box, cell_box, 0},
                {-cell_box, cell_box, 0},
                {-cell_box, -cell_box, 0},
                {cell_box, -cell_box, 0}};
  corners_.swap(clipped_);
}

void VoronoiCell::update_radius() {
  double farthest = 0;
  for (const Corner c : corners_) farthest = std::max(farthest, c.a * c.a + c.b * c.b);
  radius_ =
      farthest < 0.9 * cell_box * cell_box ? std::atan(std::sqrt(farthest)) : std::numbers::pi;
}

void VoronoiCell::cut(std::span<const Vec3> points, const Neighbours& near) {
  corners_ = {{cell_box, cell_box, 0},
              {-cell_box, cell_box, 0},
              {-cell_box, -cell_box, 0},
              {cell_box, -cell_box, 0}};
  const Vec3 p = points[near.index[0]];
  frame_ = tangent_frame(p);
  for (std::uint32_t k = 1; k < near.count; ++k) clip(points[near.index[k]] - p, k);
  update_radius();
}

bool VoronoiCell::settle(const PointTree& tree, Neighbours& near) {
  for (;;) {
    cut(tree.points(), near);
    // A point more than twice the radius away cannot cut the cell.
    if (2 * radius_ <= chord_angle(near.squared_chord[near.count - 1])) return true;
    if (near.count == tree.points().size()) return radius_ < std::numbers::pi;
    if (near.count == Neighbours::most) return false;
    tree.find(tree.points()[near.index[0]], std::min(2 * near.count, Neighbours::most), near);
  }
}

bool VoronoiCell::measure(const PointTree& tree, const Neighbours& near, double enough) {
  cut(tree.points(), near);
  const Vec3 p = tree.points()[near.index[0]];
  Neighbours nearest;
  // The cells of a ring are equal but for rounding.
  for (int cuts = 0; radius_ > enough * (1 + 1e-11); ++cuts) {
    if (cuts == 100) return false;
    const Corner far =
        std::ranges::max(corners_, {}, [](Corner c) { return c.a * c.a + c.b * c.b; });
    const auto cuts_at = [&](double share) {
      const Vec3 place = normalised(p + share * (far.a * frame_.u + far.b * frame_.v));
      tree.find(place, 1, nearest);
      visits_ += nearest.visits;
      if (nearest.squared_chord[0] >= (1 - 1e-11) * dot(place - p, place - p)) return false;
      clip(tree.points()[nearest.index[0]] - p, 0);
      return true;
    };
    // A place just beyond `enough` finds the neighbour, where a far corner would only halve the
    // cell.
    const double share = 1.5 * enough / std::hypot(far.a, far.b);
    if (!(share > 0 && share < 1 && cuts_at(share)) && !cuts_at(1)) break;
    update_radius();
  }
  return radius_ < std::numbers::pi;
}

}  // namespace tdesign
