// Soft discs that push each other about on the sphere. Single precision places a disc to a
// thousandth of its size.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tdesign {

struct Discs {
  static constexpr std::size_t padding = 16;

  void resize(std::size_t size) {
    count = size;
    for (auto* column : {&x, &y, &z, &vx, &vy, &vz, &mobility}) column->resize(size + padding);
  }

  std::size_t count = 0;
  std::vector<float> x, y, z, vx, vy, vz;
  std::vector<float> mobility;  ///< 1, or 0 for a disc that stays.
};

/// A band of latitude, cut into equal cells from the azimuth -pi. Those discs that lie in cell k
/// have the indices from starts[k] up to starts[k + 1].
struct DiscBand {
  const std::uint32_t* starts;
  int cells;
};

struct DiscForces {
  float diameter, stiffness, momentum;
  float core,
      core_stiffness;  ///< A second, smaller disc, whose stiffness is relative to the first's.
};

/// theta / pi, and the azimuth from -pi as a fraction of the circle. Both are padded.
void locate_discs(const Discs& discs, float* heights, float* turns);

/// One step for the discs of `band`, which those in the `near` bands touch within `reach` turns.
/// It also overwrites up to Discs::padding entries of `moved` after the band's.
void move_discs(const Discs& discs, const float* turns, DiscBand band,
                std::span<const DiscBand> near, float reach, DiscForces forces, Discs& moved);

}  // namespace tdesign
