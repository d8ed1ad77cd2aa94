// Nearest points, and the Voronoi cells that they cut out.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

inline double chord_angle(double squared_chord) {
  return 2 * std::asin(std::fmin(1.0, std::sqrt(squared_chord) / 2));
}

/// For each point, the first that has the same coordinates to nine decimals. It takes linear time.
std::vector<std::uint32_t> first_twins(std::span<const Vec3> points);

/// The points nearest to a place, by rising distance.
struct Neighbours {
  static constexpr std::size_t most = 256;

  std::array<std::uint32_t, most> index;
  std::array<double, most> squared_chord;
  std::size_t count = 0;
  std::size_t visits = 0;  ///< The nodes of the tree that the search has looked at.
};

/// A k-d tree. Several threads may search it at once.
class PointTree {
 public:
  /// `points` outlive this object.
  explicit PointTree(std::span<const Vec3> points);
  ~PointTree();

  std::span<const Vec3> points() const { return points_; }
  /// Finds up to `wanted` points whose chord from the place is shorter than `reach`.
  void find(Vec3 place, std::size_t wanted, Neighbours& near, double reach = HUGE_VAL) const;

 private:
  struct Index;
  std::span<const Vec3> points_;
  std::unique_ptr<Index> index_;
};

/// The part of the sphere that is nearer to one point than to any other.
class VoronoiCell {
 public:
  /// A corner of the cell, in the gnomonic projection about its point, where bisectors are
  /// straight.
  struct Corner {
    double a, b;
    /// The neighbour whose bisector leads on to the next corner, as a place in Neighbours. It is 0
    /// where nothing bounds the cell within 76 degrees.
    std::uint32_t neighbour;
  };

  /// Cuts the cell of the first of `near` by the others. It finds more of them until the cell is
  /// exact, and returns false if that takes too many.
  bool settle(const PointTree& tree, Neighbours& near);

  /// Finds only the cell's radius, and that only if it is above `enough`. It asks for the point
  /// nearest to each far corner, so a long, thin cell costs no more than a round one. Returns false
  /// for a cell that is too wide.
  bool measure(const PointTree& tree, const Neighbours& near, double enough);

  /// The cell's exact corners, or those of a polygon around it.
  std::span<const Corner> corners() const { return corners_; }
  double radius() const { return radius_; }

  /// The nodes of the tree that measure() has looked at so far. A search from a place that is about
  /// equally far from many points, as the pole of a ring is, looks at nearly all of them.
  std::size_t visits() const { return visits_; }

  /// Cuts the cell by these neighbours alone.
  void cut(std::span<const Vec3> points, const Neighbours& near);

 private:
  void clip(Vec3 offset, std::uint32_t neighbour);
  void update_radius();

  TangentFrame frame_;
  std::vector<Corner> corners_, clipped_;
  double radius_ = 0;
  std::size_t visits_ = 0;
};

}  // namespace tdesign
