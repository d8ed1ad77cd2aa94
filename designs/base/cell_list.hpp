#pragma once

#include "tdesign/designs/base/neighbours.hpp"

namespace tdesign {

/// Points sorted into bands of latitude and cells along them. Where they are about even, it finds
/// neighbours several times as fast as a tree.
class CellList {
 public:
  /// `reach` is an angle, well below 1.
  CellList(std::span<const Vec3> points, double reach);

  /// In its own order, which indices refer to.
  std::span<const Vec3> points() const { return points_; }

  /// Point i, and then in no order the others within the reach. Returns false where they are
  /// crowded.
  bool find(std::uint32_t i, Neighbours& near) const;

 private:
  struct Band {
    std::size_t first_cell;
    int cells;
    double width;  ///< How far east and west the reach of its points goes, in turns.
  };
  struct Place {
    int band;
    float turn;
  };

  double squared_reach_;
  std::vector<Band> bands_;
  std::vector<std::uint32_t> starts_;
  std::vector<Place> places_;
  Points points_;
};

}  // namespace tdesign
