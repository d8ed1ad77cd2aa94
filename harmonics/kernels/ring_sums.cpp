#include "tdesign/harmonics/kernels/ring_sums.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tdesign/harmonics/kernels/ring_sums.cpp"
#include <hwy/foreach_target.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

// Two vectors of rings hide the recurrence's latency, and with four series fill 16 registers.
constexpr std::size_t chains = 2, group = chains * lanes;

/// The recurrence at one group of a block's rings.
struct Climb {
  Vec variable[chains], before[chains], now[chains];
  const double *slope, *offset;

  HWY_INLINE Climb(const OrderRecurrence& order, const RingBlock& block, std::size_t first)
      : slope(order.slope.data()),
        offset(block.polar ? order.at_pole.data() : order.at_equator.data()) {
    for (std::size_t c = 0; c < chains; ++c) {
      variable[c] = load(block.variable + first + c * lanes);
      before[c] = load(block.before + first + c * lanes);
      now[c] = load(block.now + first + c * lanes);
    }
  }

  HWY_INLINE void save(RingBlock& block, std::size_t first) const {
    for (std::size_t c = 0; c < chains; ++c) {
      store(before[c], block.before + first + c * lanes);
      store(now[c], block.now + first + c * lanes);
    }
  }

  /// Shows `use` p_n and p_n+1, and goes on to p_n+2. In a pair of steps no vector has to move.
  template <class Use>
  HWY_INLINE void two_steps(int n, const Use& use) {
    use(n, now);
    step(n, now, before);
    use(n + 1, before);
    step(n + 1, before, now);
  }

  HWY_INLINE void step(int n, const Vec (&from)[chains], Vec (&to)[chains]) const {
    for (std::size_t c = 0; c < chains; ++c)
      to[c] =
          hn::MulSub(hn::MulAdd(splat(slope[n]), variable[c], splat(offset[n])), from[c], to[c]);
  }

  HWY_INLINE void scale(double factor) {
    for (std::size_t c = 0; c < chains; ++c) {
      before[c] = hn::Mul(before[c], splat(factor));
      now[c] = hn::Mul(now[c], splat(factor));
    }
  }

  HWY_INLINE bool stays_below(double bound) const {
    return hn::AllTrue(tag, hn::Lt(hn::Max(hn::Abs(now[0]), hn::Abs(now[1])), splat(bound)));
  }
};

/// 2^exponent, for a normal result.
HWY_INLINE double power_of_two(int exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// Runs the recurrence while its values are negligible, and leaves them unscaled in the block. In a
/// stretch they grow by less than 2^120.
HWY_INLINE void pass_negligible_steps(const OrderRecurrence& order, RingBlock& block,
                                      std::size_t first) {
  constexpr int stretch = 8, negligible = -62, shift = 200;
  std::copy_n(block.seed + first, group, block.now + first);
  std::fill_n(block.before + first, group, 0.0);
  Climb climb(order, block, first);
  int n = 0, exponent = block.exponent;
  const auto matters = [&](const Climb& state) HWY_ATTR {
    return !state.stays_below(power_of_two(std::min(negligible - exponent, 1000)));
  };
  while (n > 0 || !matters(climb)) {
    const int end = std::min(n + stretch, order.steps);
    if (end == n) {
      block.first_step[first] = order.steps;
      return;
    }
    Climb ahead = climb;
    for (int k = n; k < end; k += 2) ahead.two_steps(k, [](int /*step*/, const auto& /*p*/) {});
    if (matters(ahead)) break;
    climb = ahead;
    n = end;
    if (!climb.stays_below(power_of_two(shift))) {
      climb.scale(power_of_two(-shift));
      exponent += shift;
    }
  }
  climb.scale(power_of_two(std::max(exponent, -1000)));
  climb.save(block, first);
  block.first_step[first] = n;
}

template <int Series>
void over_degrees(const OrderRecurrence& order, const double* terms, std::span<RingBlock> blocks) {
  const int steps = order.steps;
  for (RingBlock& block : blocks) {
    for (std::size_t first = 0; first < RingBlock::rings; first += group) {
      pass_negligible_steps(order, block, first);
      Climb climb(order, block, first);
      Vec sums[Series][chains];
      for (auto& sum : sums) sum[0] = sum[1] = splat(0);
      const auto add = [&](int n, const Vec(&p)[chains]) HWY_ATTR {
        for (int k = 0; k < Series; ++k) {
          const Vec term = splat(terms[Series * n + k]);
          for (std::size_t c = 0; c < chains; ++c) sums[k][c] = hn::MulAdd(term, p[c], sums[k][c]);
        }
      };
      for (int n = block.first_step[first]; n < steps; n += 2) climb.two_steps(n, add);
      for (int k = 0; k < Series; ++k) {
        for (std::size_t c = 0; c < chains; ++c)
          store(sums[k][c], block.values[k] + first + c * lanes);
      }
    }
  }
}

/// The steps go in tiles, whose sums stay in the first cache while all the rings add to them.
template <int Series>
void over_rings(const OrderRecurrence& order, std::span<RingBlock> blocks, double* terms) {
  constexpr int tile = 384 / lanes;
  for (RingBlock& block : blocks) {
    for (std::size_t first = 0; first < RingBlock::rings; first += group)
      pass_negligible_steps(order, block, first);
  }
  for (int begin = 0; begin < order.steps; begin += tile) {
    const int end = std::min(begin + tile, order.steps);
    alignas(64) double sums[tile][Series][lanes];
    std::fill_n(&sums[0][0][0], (end - begin) * Series * lanes, 0.0);
    for (RingBlock& block : blocks) {
      for (std::size_t first = 0; first < RingBlock::rings; first += group) {
        if (block.first_step[first] >= end) continue;
        Climb climb(order, block, first);
        Vec values[Series][chains];
        for (int k = 0; k < Series; ++k) {
          for (std::size_t c = 0; c < chains; ++c)
            values[k][c] = load(block.values[k] + first + c * lanes);
        }
        const auto add = [&](int n, const Vec(&p)[chains]) HWY_ATTR {
          for (int k = 0; k < Series; ++k) {
            Vec sum = load(sums[n - begin][k]);
            for (std::size_t c = 0; c < chains; ++c) sum = hn::MulAdd(values[k][c], p[c], sum);
            store(sum, sums[n - begin][k]);
          }
        };
        for (int n = std::max(begin, block.first_step[first]); n < end; n += 2)
          climb.two_steps(n, add);
        climb.save(block, first);
      }
    }
    for (int n = begin; n < end; ++n) {
      for (int k = 0; k < Series; ++k) terms[Series * n + k] = total(load(sums[n - begin][k]));
    }
  }
}

void degrees_kernel(const OrderRecurrence& order, int series, const double* terms,
                    std::span<RingBlock> blocks) {
  (series == 2 ? over_degrees<2> : over_degrees<4>)(order, terms, blocks);
}

void rings_kernel(const OrderRecurrence& order, int series, std::span<RingBlock> blocks,
                  double* terms) {
  (series == 2 ? over_rings<2> : over_rings<4>)(order, blocks, terms);
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(degrees_kernel);
HWY_EXPORT(rings_kernel);

void sum_over_degrees(const OrderRecurrence& order, int series, const double* terms,
                      std::span<RingBlock> blocks) {
  HWY_DYNAMIC_DISPATCH(degrees_kernel)(order, series, terms, blocks);
}

void sum_over_rings(const OrderRecurrence& order, int series, std::span<RingBlock> blocks,
                    double* terms) {
  HWY_DYNAMIC_DISPATCH(rings_kernel)(order, series, blocks, terms);
}

}  // namespace tdesign
#endif
