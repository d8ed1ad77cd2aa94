#include "tdesign/harmonics/fast/sorted_nodes.hpp"

#include <algorithm>
#include <utility>

#include "tdesign/harmonics/kernels/gridding.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

template <class Real>
void SortedNodes<Real>::assign(const Grid& grid, std::span<const Vec3> points) {
  const std::size_t n = points.size(), tiles = grid.tiles(), bins = grid.bands() * tiles;
  const std::size_t parts = thread_count();
  located_.reserve(n + 1);
  sorted_.reserve(n + 1);
  bins_.reserve(n + 1);
  counts_.assign(parts * bins, 0);

  // A stable counting sort, with a histogram for each thread.
  parallel_for(parts, 1, true, [&](std::size_t part) {
    const std::size_t begin = n * part / parts, end = n * (part + 1) / parts;
    locate(grid, points, begin, end, located_.data(), bins_.data());
    for (std::size_t i = begin; i < end; ++i) ++counts_[part * bins + bins_[i]];
  });
  starts_.assign(grid.bands() + 1, n);
  std::uint32_t next = 0;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    if (bin % tiles == 0) starts_[bin / tiles] = next;
    for (std::size_t part = 0; part < parts; ++part) {
      next += std::exchange(counts_[part * bins + bin], next);
    }
  }
  parallel_for(parts, 1, true, [&](std::size_t part) {
    std::uint32_t* slots = &counts_[part * bins];
    const std::size_t end = n * (part + 1) / parts;
    for (std::size_t i = n * part / parts; i < end; ++i) sorted_[slots[bins_[i]]++] = located_[i];
  });
  cut(grid);
}

template <class Real>
void SortedNodes<Real>::cut(const Grid& grid) {
  int first = 0, end = grid.bands();
  while (first < end && band(first).empty()) ++first;
  while (first < end && band(end - 1).empty()) --end;
  cuts_ = {first};
  if (first == end) return;
  // Several runs for each thread even out their speeds, but each run repeats the FFTs of 16 rows.
  const int threads = thread_count();
  const int runs_each = threads == 1 ? 1 : std::clamp((end - first) / (16 * threads), 1, 8);
  const int parts = std::clamp((end - first) / 2, 1, threads * runs_each);
  // A band's FFTs cost about as much as gridding a point for every third column.
  const auto cost_before = [&](std::size_t b) {
    return starts_[b] + (b - first) * grid.columns() / 3;
  };
  for (int b = first + 1; b < end; ++b) {
    if (cost_before(b) * parts >= cost_before(end) * cuts_.size()) cuts_.push_back(b);
  }
  cuts_.push_back(end);
}

template class SortedNodes<double>;
template class SortedNodes<float>;

}  // namespace tdesign
