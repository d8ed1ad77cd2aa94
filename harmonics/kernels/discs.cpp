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

// A disc has about five candidates in each band.
using F = Lanes<float, 8>;

/// atan2(y, x) / pi.
HWY_INLINE F::Vec half_turns(F::Vec y, F::Vec x) {
  const auto ax = hn::Abs(x), ay = hn::Abs(y);
  const auto ratio = hn::Div(hn::Min(ax, ay), hn::Max(hn::Max(ax, ay), F::splat(1e-30F)));
  auto angle = hn::Mul(hn::Atan(F::Tag(), ratio), F::splat(std::numbers::inv_pi_v<float>));
  angle = hn::IfThenElse(hn::Gt(ay, ax), hn::Sub(F::splat(0.5F), angle), angle);
  angle = hn::IfThenElse(hn::Lt(x, F::splat(0)), hn::Sub(F::splat(1), angle), angle);
  return hn::CopySign(angle, y);
}

HWY_INLINE F::Vec inner(F::Vec ax, F::Vec ay, F::Vec az, F::Vec bx, F::Vec by, F::Vec bz) {
  return hn::MulAdd(ax, bx, hn::MulAdd(ay, by, hn::Mul(az, bz)));
}

void locate_discs_kernel(const Discs& discs, float* heights, float* turns) {
  for (std::size_t i = 0; i < discs.count; i += F::count) {
    const auto x = F::load(&discs.x[i]), y = F::load(&discs.y[i]), half = F::splat(0.5F);
    F::store(half_turns(hn::Sqrt(hn::MulAdd(x, x, hn::Mul(y, y))), F::load(&discs.z[i])),
             heights + i);
    F::store(hn::MulAdd(half_turns(y, x), half, half), turns + i);
  }
}

/// The sum of one disc's overlaps with others.
struct Push {
  const float *xs, *ys, *zs;
  F::Vec diameter, core, core_stiffness, px, py, pz, x = F::splat(0), y = x, z = x;

  HWY_INLINE void add(std::uint32_t begin, std::uint32_t end) {
    std::int64_t j = begin;
    do {
      const auto dx = hn::Sub(px, F::load(xs + j)), dy = hn::Sub(py, F::load(ys + j)),
                 dz = hn::Sub(pz, F::load(zs + j));
      const auto square = hn::Max(inner(dx, dy, dz, dx, dy, dz), F::splat(1e-30F));
      const auto inverse = hn::ApproximateReciprocalSqrt(square);
      const auto overlap = hn::Add(hn::Max(hn::MulSub(diameter, inverse, F::splat(1)), F::splat(0)),
                                   hn::Max(hn::MulSub(core, inverse, core_stiffness), F::splat(0)));
      const auto factor = hn::IfThenElseZero(
          hn::FirstN(F::Tag(), std::min<std::size_t>(end - j, F::count)), overlap);
      x = hn::MulAdd(factor, dx, x);
      y = hn::MulAdd(factor, dy, y);
      z = hn::MulAdd(factor, dz, z);
      j += F::count;
    } while (j < end);
  }

  HWY_INLINE void add(DiscBand band, float west, float east) {
    const auto cell = [&](float turn) {
      return std::min(static_cast<int>(turn * static_cast<float>(band.cells)), band.cells - 1);
    };
    const std::uint32_t* starts = band.starts;
    const std::uint32_t begin = starts[cell(std::max(west, 0.0F))], end = starts[cell(east) + 1];
    add(begin, end);
    if (HWY_UNLIKELY(west < 0)) add(std::max(end, starts[cell(west + 1)]), starts[band.cells]);
    if (HWY_UNLIKELY(east > 1)) add(starts[0], std::min(begin, starts[cell(east - 1) + 1]));
  }
};

void move_discs_kernel(const Discs& discs, const float* turns, DiscBand band,
                       std::span<const DiscBand> near, float reach, DiscForces forces,
                       Discs& moved) {
  const std::size_t begin = band.starts[0], end = band.starts[band.cells];
  const float *xs = discs.x.data(), *ys = discs.y.data(), *zs = discs.z.data();
  for (std::size_t i = begin; i < end; ++i) {
    Push push{xs,
              ys,
              zs,
              F::splat(forces.diameter),
              F::splat(forces.core * forces.core_stiffness),
              F::splat(forces.core_stiffness),
              F::splat(xs[i]),
              F::splat(ys[i]),
              F::splat(zs[i])};
    for (const DiscBand other : near) push.add(other, turns[i] - reach, turns[i] + reach);
    moved.vx[i] = F::total(push.x);
    moved.vy[i] = F::total(push.y);
    moved.vz[i] = F::total(push.z);
  }
  for (std::size_t i = begin; i < end; i += F::count) {
    const auto mobility = F::load(&discs.mobility[i]);
    const auto speed = [&](const float& before, const float& push) HWY_ATTR {
      return hn::Mul(mobility, hn::MulAdd(F::splat(forces.momentum), F::load(&before),
                                          hn::Mul(F::splat(forces.stiffness), F::load(&push))));
    };
    auto x = F::load(xs + i), y = F::load(ys + i), z = F::load(zs + i);
    auto vx = speed(discs.vx[i], moved.vx[i]), vy = speed(discs.vy[i], moved.vy[i]),
         vz = speed(discs.vz[i], moved.vz[i]);
    const auto outward = inner(vx, vy, vz, x, y, z);
    F::store(vx = hn::NegMulAdd(outward, x, vx), &moved.vx[i]);
    F::store(vy = hn::NegMulAdd(outward, y, vy), &moved.vy[i]);
    F::store(vz = hn::NegMulAdd(outward, z, vz), &moved.vz[i]);
    x = hn::Add(x, vx);
    y = hn::Add(y, vy);
    z = hn::Add(z, vz);
    // The padding has no length.
    const auto length = hn::Max(hn::Sqrt(inner(x, y, z, x, y, z)), F::splat(0.5F));
    F::store(hn::Div(x, length), &moved.x[i]);
    F::store(hn::Div(y, length), &moved.y[i]);
    F::store(hn::Div(z, length), &moved.z[i]);
    F::store(mobility, &moved.mobility[i]);
  }
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(locate_discs_kernel);
HWY_EXPORT(move_discs_kernel);

void locate_discs(const Discs& discs, float* heights, float* turns) {
  HWY_DYNAMIC_DISPATCH(locate_discs_kernel)(discs, heights, turns);
}

void move_discs(const Discs& discs, const float* turns, DiscBand band,
                std::span<const DiscBand> near, float reach, DiscForces forces, Discs& moved) {
  HWY_DYNAMIC_DISPATCH(move_discs_kernel)(discs, turns, band, near, reach, forces, moved);
}

}  // namespace tdesign
#endif
