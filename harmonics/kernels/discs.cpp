#include "tdesign/harmonics/kernels/discs.hpp"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/discs.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

// A point has about six candidates in each band.
using F = Lanes<float, 8>;
constexpr F::Tag floats;

/// atan2(y, x) / pi.
HWY_INLINE F::Vec half_turns(F::Vec y, F::Vec x) {
  const auto ax = hn::Abs(x), ay = hn::Abs(y);
  const auto ratio = hn::Div(hn::Min(ax, ay), hn::Max(hn::Max(ax, ay), F::splat(1e-30F)));
  auto angle = hn::Mul(hn::Atan(floats, ratio), F::splat(std::numbers::inv_pi_v<float>));
  angle = hn::IfThenElse(hn::Gt(ay, ax), hn::Sub(F::splat(0.5F), angle), angle);
  angle = hn::IfThenElse(hn::Lt(x, F::splat(0)), hn::Sub(F::splat(1), angle), angle);
  return hn::CopySign(angle, y);
}

HWY_INLINE F::Vec inner(F::Vec ax, F::Vec ay, F::Vec az, F::Vec bx, F::Vec by, F::Vec bz) {
  return hn::MulAdd(ax, bx, hn::MulAdd(ay, by, hn::Mul(az, bz)));
}

void locate_kernel(std::span<const Vec3> points, float* heights, float* turns) {
  constexpr std::size_t batch = 64;
  float xs[batch] = {}, ys[batch] = {}, zs[batch] = {}, height[batch], turn[batch];
  for (std::size_t first = 0; first < points.size(); first += batch) {
    const std::size_t count = std::min(batch, points.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      xs[i] = static_cast<float>(points[first + i].x);
      ys[i] = static_cast<float>(points[first + i].y);
      zs[i] = static_cast<float>(points[first + i].z);
    }
    for (std::size_t i = 0; i < count; i += F::count) {
      const auto x = F::load(xs + i), y = F::load(ys + i), half = F::splat(0.5F);
      F::store(half_turns(hn::Sqrt(hn::MulAdd(x, x, hn::Mul(y, y))), F::load(zs + i)), height + i);
      F::store(hn::MulAdd(half_turns(y, x), half, half), turn + i);
    }
    std::copy_n(height, count, heights + first);
    std::copy_n(turn, count, turns + first);
  }
}

/// Each lane has a disc, and all meet the same candidates. That needs no sum across the lanes.
void overlaps_kernel(const DiscRow& row, DiscShape shape, DiscVectors overlaps) {
  const float *xs = row.x, *ys = row.y, *zs = row.z;
  const auto zero = F::splat(0), one = F::splat(1), tiny = F::splat(1e-30F);
  const auto diameter = F::splat(shape.diameter), firmness = F::splat(1 + shape.core_stiffness),
             with_core = F::splat(shape.diameter + shape.core * shape.core_stiffness);
  for (std::uint32_t i = row.own.begin; i < row.own.end; i += F::count) {
    float west = 1, east = 0;
    for (std::uint32_t k = i; k < std::min<std::uint32_t>(i + F::count, row.own.end); ++k) {
      west = std::min(west, row.turns[k]);
      east = std::max(east, row.turns[k]);
    }
    const auto px = F::load(xs + i), py = F::load(ys + i), pz = F::load(zs + i);
    auto x = zero, y = zero, z = zero;
    for (const DiscBand& band : row.near) {
      for (const Slots slots : band.between(west - row.width, east + row.width)) {
        for (std::size_t j = slots.begin; j < slots.end; ++j) {
          const auto dx = hn::Sub(px, F::splat(xs[j])), dy = hn::Sub(py, F::splat(ys[j])),
                     dz = hn::Sub(pz, F::splat(zs[j]));
          const auto inverse = hn::ApproximateReciprocalSqrt(
              hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::MulAdd(dz, dz, tiny))));
          const auto overlap = hn::Max(hn::Max(hn::MulSub(diameter, inverse, one), zero),
                                       hn::MulSub(with_core, inverse, firmness));
          x = hn::MulAdd(overlap, dx, x);
          y = hn::MulAdd(overlap, dy, y);
          z = hn::MulAdd(overlap, dz, z);
        }
      }
    }
    F::store(x, overlaps.x + (i - row.own.begin));
    F::store(y, overlaps.y + (i - row.own.begin));
    F::store(z, overlaps.z + (i - row.own.begin));
  }
}

/// For each mask, the lanes that it has, in order. Highway's Compress() copies such a table in
/// every call under GCC, which took two thirds of this kernel's time.
constexpr auto lanes_of_mask = [] {
  std::array<std::array<std::int32_t, F::count>, 1 << F::count> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = 0, found = 0; lane < F::count; ++lane) {
      if ((mask >> lane & 1) != 0) table[mask][found++] = static_cast<std::int32_t>(lane);
    }
  }
  return table;
}();

/// The offsets from one point to those within the reach.
struct Offsets {
  static constexpr std::size_t crowd = 24;
  float x[crowd + 2 * F::count], y[crowd + 2 * F::count], z[crowd + 2 * F::count];
  std::size_t count;

  /// Adds those from the point in slot `i`, and stops beyond a crowd.
  HWY_INLINE void add(const DiscRow& row, std::uint32_t i, Slots slots, float reach) {
    const auto px = F::splat(row.x[i]), py = F::splat(row.y[i]), pz = F::splat(row.z[i]);
    std::size_t found = count;
    for (std::uint32_t j = slots.begin; j < slots.end && found <= crowd; j += F::count) {
      const auto dx = hn::Sub(F::load(row.x + j), px), dy = hn::Sub(F::load(row.y + j), py),
                 dz = hn::Sub(F::load(row.z + j), pz);
      std::uint8_t bits[8];
      hn::StoreMaskBits(floats, hn::Lt(inner(dx, dy, dz, dx, dy, dz), F::splat(reach * reach)),
                        bits);
      const unsigned mask = bits[0] &
                            ((1U << std::min<std::uint32_t>(slots.end - j, F::count)) - 1) &
                            ~(1U << std::min<std::uint32_t>(i - j, F::count));
      const auto order = hn::SetTableIndices(floats, lanes_of_mask[mask].data());
      F::store(hn::TableLookupLanes(dx, order), x + found);
      F::store(hn::TableLookupLanes(dy, order), y + found);
      F::store(hn::TableLookupLanes(dz, order), z + found);
      found += hwy::PopCount(mask);
    }
    count = found;
  }
};

/// A bare arc of a rim begins where the rim leaves a neighbour's disc. Each lane takes that place
/// for one neighbour, and finds how far it is from the discs of the others.
HWY_INLINE void gap_of(const DiscRow& row, std::uint32_t i, const Offsets& near, float radius,
                       float reach, DiscVectors gaps, float* closest) {
  const auto px = F::splat(row.x[i]), py = F::splat(row.y[i]), pz = F::splat(row.z[i]);
  const auto zero = F::splat(0), half = F::splat(0.5F), far = F::splat(reach * reach);
  float levels[Offsets::crowd + F::count];
  auto least = far;
  for (std::size_t j = 0; j < near.count; j += F::count) {
    const auto dx = F::load(near.x + j), dy = F::load(near.y + j), dz = F::load(near.z + j);
    const auto square = hn::IfThenElse(hn::FirstN(floats, std::min(near.count - j, F::count)),
                                       inner(dx, dy, dz, dx, dy, dz), far);
    F::store(hn::Mul(half, square), levels + j);
    least = hn::Min(least, square);
  }
  auto x = zero, y = zero, z = zero;
  for (std::size_t j = 0; j < near.count; j += F::count) {
    const auto dx = F::load(near.x + j), dy = F::load(near.y + j), dz = F::load(near.z + j);
    const auto beyond = hn::Sub(
        hn::Div(F::splat(radius * radius / 2), hn::Max(F::load(levels + j), F::splat(1e-20F))),
        F::splat(0.25F));
    const auto aside = hn::Sqrt(hn::Max(beyond, zero));
    const auto cx = hn::MulAdd(aside, hn::MulSub(py, dz, hn::Mul(pz, dy)), hn::Mul(half, dx)),
               cy = hn::MulAdd(aside, hn::MulSub(pz, dx, hn::Mul(px, dz)), hn::Mul(half, dy)),
               cz = hn::MulAdd(aside, hn::MulSub(px, dy, hn::Mul(py, dx)), hn::Mul(half, dz));
    // Half of the squared distance from that place to a neighbour, less the squared radius.
    const auto most = F::splat(reach * (reach / 2 - radius) + 0.05F * radius * radius);
    auto bare = most, lane = hn::Iota(floats, static_cast<float>(j));
    for (std::size_t k = 0; k < near.count; ++k, lane = hn::Sub(lane, F::splat(1))) {
      const auto excess =
          hn::NegMulAdd(cx, F::splat(near.x[k]),
                        hn::NegMulAdd(cy, F::splat(near.y[k]),
                                      hn::NegMulAdd(cz, F::splat(near.z[k]), F::splat(levels[k]))));
      bare = hn::Min(bare, hn::IfThenElse(hn::Eq(lane, zero), most, excess));
    }
    // The small addition keeps rounding from hiding a bare place.
    const auto share = hn::MulAdd(bare, F::splat(1 / (radius * radius)), F::splat(1e-4F));
    const auto counts = hn::And(hn::Gt(beyond, zero), hn::Gt(share, zero));
    x = hn::Add(x, hn::IfThenElseZero(counts, hn::Mul(share, cx)));
    y = hn::Add(y, hn::IfThenElseZero(counts, hn::Mul(share, cy)));
    z = hn::Add(z, hn::IfThenElseZero(counts, hn::Mul(share, cz)));
  }
  const std::size_t k = i - row.own.begin;
  gaps.x[k] = F::total(x);
  gaps.y[k] = F::total(y);
  gaps.z[k] = F::total(z);
  const float nearest = hn::GetLane(hn::MinOfLanes(floats, least));
  closest[k] = nearest < 3.99F * radius * radius ? nearest : 0;
}

/// A batch is gathered before any is used, so that the stores have retired by then.
void gaps_kernel(const DiscRow& given, float radius, float reach, DiscVectors gaps,
                 float* closest) {
  const DiscRow row = given;  // No store can change this copy.
  constexpr std::uint32_t batch = 8;
  Offsets near[batch] = {};
  for (std::uint32_t first = row.own.begin; first < row.own.end; first += batch) {
    const std::uint32_t count = std::min(batch, row.own.end - first);
    for (Offsets& each : near) each.count = 0;
    for (const DiscBand band : row.near) {
      for (std::uint32_t k = 0, i = first; k < count; ++k, ++i) {
        const auto [main, rest] = band.between(row.turns[i] - row.width, row.turns[i] + row.width);
        near[k].add(row, i, main, reach);
        if (HWY_UNLIKELY(rest.begin < rest.end)) near[k].add(row, i, rest, reach);
      }
    }
    for (Offsets& each : near) each.count = each.count > Offsets::crowd ? 0 : each.count;
    for (std::uint32_t k = 0; k < count; ++k)
      gap_of(row, first + k, near[k], radius, reach, gaps, closest);
  }
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(locate_kernel);
HWY_EXPORT(overlaps_kernel);
HWY_EXPORT(gaps_kernel);

void locate_discs(std::span<const Vec3> points, float* heights, float* turns) {
  HWY_DYNAMIC_DISPATCH(locate_kernel)(points, heights, turns);
}

void sum_overlaps(const DiscRow& row, DiscShape shape, DiscVectors overlaps) {
  HWY_DYNAMIC_DISPATCH(overlaps_kernel)(row, shape, overlaps);
}

void find_gaps(const DiscRow& row, float radius, float reach, DiscVectors gaps, float* closest) {
  HWY_DYNAMIC_DISPATCH(gaps_kernel)(row, radius, reach, gaps, closest);
}

}  // namespace tdesign
#endif
