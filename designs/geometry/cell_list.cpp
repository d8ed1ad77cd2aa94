#include "tdesign/designs/geometry/cell_list.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// Fewer points do not repay a thread.
constexpr std::size_t least_for_threads = 2000;

/// A little more than the angle of a chord, for the rounding of single precision.
double safe_angle(double chord) { return 1.01 * chord_angle(chord * chord) + 1e-6; }

}  // namespace

void CellList::assign(std::span<const Vec3> points, double reach, double low, double high) {
  points_ = points;
  reach_ = reach;
  bands_.resize(std::max(1, static_cast<int>(std::numbers::pi / safe_angle(reach))));
  for (auto* column : {&x_, &y_, &z_, &turns_}) column->resize(points.size() + disc_padding);
  sort_into_bands(low, high);
  indices_.resize(by_band_.size());
  // A band has a cell for each of its points, and one more.
  cell_starts_.resize(by_band_.size() + 3 * bands_.size());
  for_each_band([&](int band, int /*worker*/) { sort_into_cells(band); });
}

/// A stable counting sort, with a histogram for each thread.
void CellList::sort_into_bands(double low, double high) {
  const std::size_t n = points_.size(), bands = bands_.size();
  const std::size_t parts = n < least_for_threads ? 1 : thread_count();
  const auto band_at = [&](float height) {
    return std::min(static_cast<int>(height * static_cast<float>(bands)),
                    static_cast<int>(bands) - 1);
  };
  const auto band_of = [&](double z) {
    return band_at(static_cast<float>(std::acos(std::clamp(z, -1.0, 1.0)) / std::numbers::pi));
  };
  const int first = band_of(high) - 1, last = band_of(low) + 1;
  float *const heights = x_.data(), *const turns = y_.data();
  std::vector<std::uint32_t> counts(parts * bands);
  const auto for_each_listed = [&](std::size_t part, const auto& visit) {
    for (std::size_t i = n * part / parts, end = n * (part + 1) / parts; i < end; ++i) {
      if (const int band = band_at(heights[i]); first <= band && band <= last)
        visit(i, counts[part * bands + band]);
    }
  };
  parallel_for(parts, 1, true, [&](std::size_t part) {
    const std::size_t begin = n * part / parts, end = n * (part + 1) / parts;
    locate_discs(points_.subspan(begin, end - begin), heights + begin, turns + begin);
    for_each_listed(part, [](std::size_t /*i*/, std::uint32_t& count) { ++count; });
  });
  band_starts_.assign(1, 0);
  for (std::size_t band = 0; band < bands; ++band) {
    std::uint32_t& next = band_starts_.emplace_back(band_starts_.back());
    for (std::size_t part = 0; part < parts; ++part)
      next += std::exchange(counts[part * bands + band], next);
  }
  by_band_.resize(band_starts_.back());
  parallel_for(parts, 1, true, [&](std::size_t part) {
    for_each_listed(part, [&](std::size_t i, std::uint32_t& slot) {
      by_band_[slot++] = {static_cast<std::uint32_t>(i), turns[i]};
    });
  });
}

/// The cells cover only the turns that the band's points have, which may be a narrow wedge.
void CellList::sort_into_cells(int band) {
  const std::uint32_t begin = band_starts_[band];
  const auto entries = std::span(by_band_).subspan(begin, band_starts_[band + 1] - begin);
  float west = 1, east = 0;
  for (const Entry entry : entries) {
    west = std::min(west, entry.turn);
    east = std::max(east, entry.turn);
  }
  const std::span starts(&cell_starts_[begin + 3 * band], entries.size() + 3);
  const int count = static_cast<int>(entries.size()) + 1;
  const DiscBand cells =
      bands_[band] = {starts.data(), count, west,
                      std::min(static_cast<float>(count) / std::max(east - west, 1e-6F), 1e8F)};
  std::ranges::fill(starts, 0);
  starts[0] = begin;
  for (const Entry entry : entries) ++starts[cells.cell(entry.turn) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const auto [index, turn] : entries) {
    const std::uint32_t slot = starts[cells.cell(turn) + 1]++;
    const Vec3 p = points_[index];
    x_[slot] = static_cast<float>(p.x);
    y_[slot] = static_cast<float>(p.y);
    z_[slot] = static_cast<float>(p.z);
    turns_[slot] = turn;
    indices_[slot] = index;
  }
}

void CellList::for_each_band(const std::function<void(int, int)>& work) const {
  const std::size_t bands = bands_.size();
  const std::size_t runs =
      by_band_.size() < least_for_threads ? 1 : std::min<std::size_t>(bands, 16 * thread_count());
  run_tasks(runs, [&](std::size_t run, int worker) {
    for (std::size_t band = bands * run / runs; band < bands * (run + 1) / runs; ++band)
      work(static_cast<int>(band), worker);
  });
}

void CellList::for_each_row(const std::function<void(const Row&)>& work) {
  constexpr double pi = std::numbers::pi;
  const int bands = static_cast<int>(bands_.size());
  const auto longest =
      static_cast<std::size_t>(std::ranges::max(bands_, {}, &DiscBand::cells).cells);
  const std::size_t stride = longest + 2 * disc_padding;
  room_.resize(4 * stride * thread_count());
  for_each_band([&](int band, int worker) {
    const Slots own = bands_[band].slots();
    if (own.begin == own.end) return;
    const double least_sine =
        std::min(std::sin(pi * band / bands), std::sin(pi * (band + 1) / bands));
    const double sine = safe_angle(reach_) / std::max(least_sine, 1e-9);
    const int from = std::max(band - 1, 0), to = std::min(band + 2, bands);
    float* const room = &room_[4 * stride * worker];
    work({{x_.data(), y_.data(), z_.data(), turns_.data(), own,
           std::span(bands_).subspan(from, to - from),
           static_cast<float>(sine < 0.9 ? std::asin(sine) / (2 * pi) + 1e-6 : 0.5)},
          band,
          worker,
          {room, room + stride, room + 2 * stride},
          room + 3 * stride});
  });
}

Points CellList::points_of_bands(int first, int end) const {
  const auto start = [&](int band) {
    return band_starts_[std::clamp<int>(band, 0, static_cast<int>(bands_.size()))];
  };
  Points points;
  points.reserve(start(end) - start(first));
  for (std::uint32_t slot = start(first); slot < start(end); ++slot)
    points.push_back(points_[indices_[slot]]);
  return points;
}

bool CellList::find(const DiscRow& row, std::uint32_t slot, Neighbours& near) const {
  constexpr std::size_t crowd = 40;
  const Vec3 p = points_[indices_[slot]];
  std::size_t count = 1;
  near.index[0] = indices_[slot];
  near.squared_chord[0] = 0;
  for (const DiscBand& band : row.near) {
    for (const auto [begin, end] :
         band.between(turns_[slot] - row.width, turns_[slot] + row.width)) {
      if (end > begin + crowd || count > crowd) return false;
      for (std::uint32_t j = begin; j < end; ++j) {
        const Vec3 offset = points_[indices_[j]] - p;
        near.index[count] = indices_[j];
        near.squared_chord[count] = dot(offset, offset);
        count += near.squared_chord[count] <= reach_ * reach_ && j != slot ? 1 : 0;
      }
    }
  }
  near.count = count;
  return true;
}

}  // namespace tdesign
