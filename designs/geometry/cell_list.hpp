#pragma once

#include <functional>

#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/harmonics/kernels/discs.hpp"

namespace tdesign {

/// Points sorted into bands of latitude and cells along them. Where they are about even, it finds
/// neighbours several times as fast as a tree. The order does not depend on the threads.
class CellList {
 public:
  /// Lists the points with z from `low` to `high`, which stay alive and unchanged. `reach` is a
  /// chord. Memory is kept from call to call.
  void assign(std::span<const Vec3> points, double reach, double low = -1, double high = 1);

  /// A band, and room for what a kernel finds for each of its points.
  struct Row : DiscRow {
    int band, worker;
    DiscVectors vectors;
    float* numbers;
  };

  /// Calls `work` on each band that has points, from several threads as run_tasks() does.
  void for_each_row(const std::function<void(const Row&)>& work);

  /// The place of a slot's point among those given.
  std::uint32_t index(std::uint32_t slot) const { return indices_[slot]; }

  /// The point in one of a row's slots, and then in no order the others within the reach. Returns
  /// false where they are crowded.
  bool find(const DiscRow& row, std::uint32_t slot, Neighbours& near) const;

  /// The points of the bands from `first` up to `end`, as far as those bands exist.
  Points points_of_bands(int first, int end) const;

 private:
  struct Entry {
    std::uint32_t index;
    float turn;
  };
  void sort_into_bands(double low, double high);
  void sort_into_cells(int band);
  void for_each_band(const std::function<void(int band, int worker)>& work) const;

  std::span<const Vec3> points_;
  double reach_ = 0;
  std::vector<DiscBand> bands_;
  std::vector<std::uint32_t> band_starts_, cell_starts_, indices_;
  std::vector<Entry> by_band_;
  std::vector<float> x_, y_, z_, turns_, room_;
};

}  // namespace tdesign
