// The forces between neighbours in a large set, in single precision. That places a point to a
// thousandth of the spacing, even in the largest set.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// Every array that a kernel reads or writes has this many entries to spare.
inline constexpr std::size_t disc_padding = 8;

/// Gives each point its theta / pi, and its azimuth from -pi as a share of a turn.
void locate_discs(std::span<const Vec3> points, float* heights, float* turns);

/// The slots from `begin` up to `end`.
struct Slots {
  std::uint32_t begin = 0, end = 0;
};

/// The points in a band of latitude, sorted into equal cells along it. Those in cell k have the
/// slots from starts[k] up to starts[k + 1].
struct DiscBand {
  const std::uint32_t* starts;
  int cells;
  float first_turn, cells_per_turn;

  int cell(float turn) const {
    return std::min(std::max(static_cast<int>((turn - first_turn) * cells_per_turn), 0), cells - 1);
  }
  Slots slots() const { return {starts[0], starts[cells]}; }

  /// All points from `west` to `east` and a few more, each once. The second part is for a range
  /// that goes beyond 0 or 1, and so comes in again from the other end.
  std::array<Slots, 2> between(float west, float east) const {
    const Slots main{starts[cell(west)], starts[cell(east) + 1]};
    if (west < 0) return {main, {std::max(main.end, starts[cell(west + 1)]), starts[cells]}};
    if (east > 1) return {main, {starts[0], std::min(main.begin, starts[cell(east - 1) + 1])}};
    return {main, {}};
  }
};

/// One band, with all that lies within the reach of its points.
struct DiscRow {
  const float *x, *y, *z, *turns;  ///< For each slot.
  Slots own;
  std::span<const DiscBand> near;  ///< This band and those beside it.
  float width;                     ///< The reach to the east and to the west, in turns.
};

/// A vector for each of a row's own points, from the first.
struct DiscVectors {
  float *x, *y, *z;
};

/// Soft discs, each with a smaller core. The stiffness of the core is relative to that of the disc.
struct DiscShape {
  float diameter, core, core_stiffness;
};

/// Finds the sum of each disc's overlaps with the others, as vectors that point away from them.
void sum_overlaps(const DiscRow& row, DiscShape shape, DiscVectors overlaps);

/// Finds the holes that are left if each point covers a disc of this `radius`. A point's gap leads
/// to where the rim of its disc lies bare, and is as long as that place is far from the nearest
/// other disc. So it is zero only if the point's Voronoi cell lies within the radius. `closest`
/// gets the squared distance to the nearest point. Only the points within `reach` count, which is
/// at least twice the radius. A point with none of those, or with a crowd, gets a `closest` of
/// zero.
void find_gaps(const DiscRow& row, float radius, float reach, DiscVectors gaps, float* closest);

}  // namespace tdesign
