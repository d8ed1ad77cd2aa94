#include "tdesign/designs/base/cell_list.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace tdesign {

CellList::CellList(std::span<const Vec3> points, double reach)
    : squared_reach_(std::pow(2 * std::sin(reach / 2), 2)),
      places_(points.size()),
      points_(points.size()) {
  constexpr double pi = std::numbers::pi;
  const auto [lowest, highest] = std::ranges::minmax(points, {}, &Vec3::z);
  const auto theta_of = [](Vec3 p) { return std::acos(std::clamp(p.z, -1.0, 1.0)); };
  // A band is a little higher than the reach, for the rounding of theta near a pole.
  const double north = theta_of(highest), height = 1.001 * reach + 1e-7;
  std::size_t cells = 0;
  for (int b = 0; b <= static_cast<int>((theta_of(lowest) - north) / height); ++b) {
    const double low = std::sin(north + b * height),
                 high = std::sin(std::min(north + (b + 1) * height, pi));
    const double sine = height / std::max(std::min(low, high), 1e-9);
    bands_.push_back({cells, 1 + static_cast<int>(4 * pi * std::max(low, high) / reach),
                      sine < 0.9 ? std::asin(sine) / (2 * pi) + 1e-6 : 0.5});
    cells += bands_.back().cells;
  }

  std::vector<Place> places;
  places.reserve(points.size());
  const auto cell_of = [&](Place at) {
    const Band& band = bands_[at.band];
    return band.first_cell +
           std::min(static_cast<int>(static_cast<double>(at.turn) * band.cells), band.cells - 1);
  };
  starts_.assign(cells + 2, 0);
  for (const Vec3 p : points) {
    const float turn =
        std::atan2(static_cast<float>(p.y), static_cast<float>(p.x)) / static_cast<float>(2 * pi) +
        0.5F;
    places.push_back(
        {static_cast<int>((theta_of(p) - north) / height), std::clamp(turn, 0.0F, 1.0F)});
    ++starts_[cell_of(places.back()) + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::uint32_t slot = starts_[cell_of(places[i]) + 1]++;
    points_[slot] = points[i];
    places_[slot] = places[i];
  }
}

bool CellList::find(std::uint32_t i, Neighbours& near) const {
  constexpr std::size_t crowd = 40;
  const Vec3 p = points_[i];
  const auto [own, turn] = places_[i];
  const double west = turn - bands_[own].width, east = turn + bands_[own].width;
  std::size_t count = 1;
  near.index[0] = i;
  near.squared_chord[0] = 0;
  for (int b = std::max(own - 1, 0);
       b <= std::min<int>(own + 1, static_cast<int>(bands_.size()) - 1); ++b) {
    const int cells = bands_[b].cells;
    const std::uint32_t* starts = &starts_[bands_[b].first_cell];
    const auto cell = [&](double at) {
      return std::clamp(static_cast<int>(at * cells), 0, cells - 1);
    };
    const auto scan = [&](std::uint32_t begin, std::uint32_t end) {
      if (end > begin + crowd || count > crowd) return false;
      for (std::uint32_t j = begin; j < end; ++j) {
        near.index[count] = j;
        near.squared_chord[count] = dot(points_[j] - p, points_[j] - p);
        count += near.squared_chord[count] <= squared_reach_ && j != i ? 1 : 0;
      }
      return true;
    };
    const std::uint32_t begin = starts[cell(west)], end = starts[cell(east) + 1];
    if (!scan(begin, end) ||
        (west < 0 && !scan(std::max(end, starts[cell(west + 1)]), starts[cells])) ||
        (east > 1 && !scan(starts[0], std::min(begin, starts[cell(east - 1) + 1]))))
      return false;
  }
  near.count = count;
  return true;
}

}  // namespace tdesign
