#pragma once

#include <span>
#include <vector>

#include "tdesign/harmonics/fast/fft.hpp"
#include "tdesign/harmonics/grid.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// The points' places on the grid, ordered by band and tile.
template <class Real>
class SortedNodes {
 public:
  void assign(const Grid& grid, std::span<const Vec3> points);

  std::span<const Node<Real>> band(int b) const {
    return {sorted_.data() + starts_[b], starts_[b + 1] - starts_[b]};
  }

  /// Cuts the occupied bands into runs of similar cost: run k is [cuts[k], cuts[k+1]).
  const std::vector<int>& cuts() const { return cuts_; }

  /// The rows of the grid that the points touch.
  RowRange rows() const {
    if (cuts_.size() == 1) return {};
    return {cuts_.front() * Grid::band_rows,
            (cuts_.back() - 1) * Grid::band_rows + Grid::band_reach};
  }

 private:
  void cut(const Grid& grid);

  Buffer<Node<Real>> located_, sorted_;
  Buffer<std::uint32_t> bins_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::size_t> starts_;
  std::vector<int> cuts_;
};

}  // namespace tdesign
