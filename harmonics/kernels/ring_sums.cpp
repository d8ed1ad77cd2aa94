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

template <class Real>
using RingLanes = Lanes<Real, RingBlock<Real>::rings / 2>;

// Two vectors of rings hide the recurrence's latency, and with four series fill 16 registers.
constexpr std::size_t chains = 2;

/// The recurrence at Chains vectors of a block's rings.
template <class Real, std::size_t Chains = chains, bool Equatorial = false>
struct Climb {
  using L = RingLanes<Real>;
  using Vectors = typename L::Vec[Chains];
  static constexpr int rings = Chains * L::count;

  Vectors variable, before, now;
  const Real *slope, *offset;

  HWY_INLINE Climb(const OrderTables<Real>& order, const RingBlock<Real>& block, int first)
      : slope(order.slope),
        offset(Equatorial    ? order.ratio
               : block.polar ? order.at_pole
                             : order.at_equator) {
    load(block.variable + first, variable);
    load(block.before + first, before);
    load(block.now + first, now);
  }

  static HWY_INLINE void load(const Real* from, Vectors& to) {
    for (std::size_t c = 0; c < Chains; ++c) to[c] = L::load(from + c * L::count);
  }
  static HWY_INLINE void store(const Vectors& from, Real* to) {
    for (std::size_t c = 0; c < Chains; ++c) L::store(from[c], to + c * L::count);
  }

  HWY_INLINE void save(RingBlock<Real>& block, int first) const {
    store(before, block.before + first);
    store(now, block.now + first);
  }

  /// Shows `use` p_n and p_n+1, and goes on to p_n+2. In a pair of steps no vector has to move.
  template <class Use>
  HWY_INLINE void two_steps(int n, const Use& use) {
    if constexpr (Equatorial) {
      for (const int k : {n, n + 1}) {
        use(k, now);
        step_by_difference(k);
      }
    } else {
      use(n, now);
      step(n, now, before);
      use(n + 1, before);
      step(n + 1, before, now);
    }
  }

  /// The form that OrderTables::ratio explains. Here `before` holds d_n.
  HWY_INLINE void step_by_difference(int n) {
    const auto carry = L::splat(n > 0 ? 1 / offset[n - 1] : 0);
    for (std::size_t c = 0; c < Chains; ++c) {
      before[c] =
          hn::MulAdd(hn::Mul(L::splat(slope[n]), variable[c]), now[c], hn::Mul(carry, before[c]));
      now[c] = hn::MulAdd(L::splat(offset[n]), now[c], before[c]);
    }
  }

  HWY_INLINE void step(int n, const Vectors& from, Vectors& to) const {
    for (std::size_t c = 0; c < Chains; ++c) {
      const auto factor = hn::MulAdd(L::splat(slope[n]), variable[c], L::splat(offset[n]));
      to[c] = hn::MulSub(factor, from[c], to[c]);
    }
  }

  HWY_INLINE void scale(Real factor) {
    for (std::size_t c = 0; c < Chains; ++c) {
      before[c] = hn::Mul(before[c], L::splat(factor));
      now[c] = hn::Mul(now[c], L::splat(factor));
    }
  }

  HWY_INLINE bool stays_below(Real bound) const {
    auto largest = hn::Abs(now[0]);
    for (std::size_t c = 1; c < Chains; ++c) largest = hn::Max(largest, hn::Abs(now[c]));
    return hn::AllTrue(typename L::Tag(), hn::Lt(largest, L::splat(bound)));
  }
};

/// 2^exponent, for a normal result.
HWY_INLINE double power_of_two(int exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// In a stretch of steps the values grow by less than 2^120.
void negligible_kernel(const OrderTables<double>& order, int exponent, int negligible, int latest,
                       RingBlock<double>& block) {
  // A float has no range to spare for a start that comes too early.
  const int stretch = negligible > -50 ? 2 : 8, shift = 200;
  using Whole = Climb<double, RingBlock<double>::rings / RingLanes<double>::count>;
  std::ranges::fill(block.before, 0.0);
  Whole climb(order, block, 0);
  const auto matters = [&](const Whole& state) HWY_ATTR {
    return !state.stays_below(power_of_two(std::min(negligible - exponent, 1000)));
  };
  int n = 0;
  while (n < latest && (n > 0 || !matters(climb))) {
    const int end = std::min(n + stretch, latest);
    Whole ahead = climb;
    for (int k = n; k < end; k += 2) ahead.two_steps(k, [](int /*step*/, const auto& /*p*/) {});
    if (matters(ahead)) break;
    climb = ahead;
    n = end;
    if (!climb.stays_below(power_of_two(shift))) {
      climb.scale(power_of_two(-shift));
      exponent += shift;
    }
  }
  climb.scale(exponent < -1000 ? 0 : power_of_two(exponent));
  climb.save(block, 0);
  block.first_step = n;
}

template <int Series, class Real, bool Equatorial>
void over_degrees(const OrderTables<Real>& order, const Real* terms,
                  std::span<RingBlock<Real>> blocks) {
  using L = RingLanes<Real>;
  using Vectors = typename Climb<Real>::Vectors;
  const int steps = order.steps;
  for (RingBlock<Real>& block : blocks) {
    for (int first = 0; first < RingBlock<Real>::rings; first += Climb<Real>::rings) {
      Climb<Real, chains, Equatorial> climb(order, block, first);
      Vectors sums[Series];
      for (auto& sum : sums) sum[0] = sum[1] = L::splat(0);
      const auto add = [&](int n, const Vectors& p) HWY_ATTR {
        for (int k = 0; k < Series; ++k) {
          const auto term = L::splat(terms[Series * n + k]);
          for (std::size_t c = 0; c < chains; ++c) sums[k][c] = hn::MulAdd(term, p[c], sums[k][c]);
        }
      };
      for (int n = block.first_step; n < steps; n += 2) climb.two_steps(n, add);
      for (int k = 0; k < Series; ++k) {
        for (auto& sum : sums[k]) sum = hn::Mul(sum, L::splat(order.unit));
        Climb<Real>::store(sums[k], block.values[k] + first);
      }
    }
  }
}

/// Adds up the lanes of each of as many vectors as there are lanes, in far fewer steps than one by
/// one. Each round halves the number of vectors, and keeps the sums in their order.
template <class Real, std::size_t Count = RingLanes<Real>::count>
HWY_INLINE auto totals(const Real* vectors) {
  using L = RingLanes<Real>;
  if constexpr (Count == 1) {
    return L::load(vectors);
  } else {
    const auto low = totals<Real, Count / 2>(vectors);
    const auto high = totals<Real, Count / 2>(vectors + Count / 2 * L::count);
    const typename L::Tag lanes_of;
    // These two are found by argument-dependent lookup, since a target with one lane does not
    // declare them.
    return hn::Add(ConcatEven(lanes_of, high, low), ConcatOdd(lanes_of, high, low));
  }
}

/// The steps go in tiles, whose sums stay in the first cache while all the rings add to them.
template <int Series, class Real, bool Equatorial>
void over_rings(const OrderTables<Real>& order, std::span<RingBlock<Real>> blocks, Real* terms) {
  using L = RingLanes<Real>;
  using Vectors = typename Climb<Real>::Vectors;
  constexpr int width = L::count, tile = 4096 / (sizeof(Real) * width);
  for (int begin = 0; begin < order.steps; begin += tile) {
    const int end = std::min(begin + tile, order.steps);
    const int count = ((end - begin) * Series + width - 1) / width * width;
    alignas(64) Real sums[tile * Series * width];
    std::fill_n(sums, count * width, 0);
    for (RingBlock<Real>& block : blocks) {
      if (block.first_step >= end) continue;
      for (int first = 0; first < RingBlock<Real>::rings; first += Climb<Real>::rings) {
        Climb<Real, chains, Equatorial> climb(order, block, first);
        Vectors values[Series];
        for (int k = 0; k < Series; ++k) Climb<Real>::load(block.values[k] + first, values[k]);
        const int from = std::max(begin, block.first_step);
        Real* at = sums + (from - begin) * Series * width;
        const auto add = [&](int /*step*/, const Vectors& p) HWY_ATTR {
          for (int k = 0; k < Series; ++k, at += width) {
            auto sum = L::load(at);
            for (std::size_t c = 0; c < chains; ++c) sum = hn::MulAdd(values[k][c], p[c], sum);
            L::store(sum, at);
          }
        };
        for (int n = from; n < end; n += 2) climb.two_steps(n, add);
        climb.save(block, first);
      }
    }
    for (int i = 0; i < count; i += width) {
      Real* const to = terms + Series * begin + i;
      const auto sum = hn::Mul(totals(sums + i * width), L::splat(order.unit));
      // The equatorial blocks come second, and add to what the others have given.
      L::store(Equatorial ? hn::Add(L::load(to), sum) : sum, to);
    }
  }
}

template <class Real>
void degrees_kernel(const OrderTables<Real>& order, int series, const Real* terms,
                    std::span<RingBlock<Real>> blocks) {
  const std::size_t usual = blocks.size() - order.equatorial_blocks;
  (series == 2 ? over_degrees<2, Real, false> : over_degrees<4, Real, false>)(order, terms,
                                                                              blocks.first(usual));
  if constexpr (std::is_same_v<Real, float>)
    (series == 2 ? over_degrees<2, Real, true>
                 : over_degrees<4, Real, true>)(order, terms, blocks.subspan(usual));
}

template <class Real>
void rings_kernel(const OrderTables<Real>& order, int series, std::span<RingBlock<Real>> blocks,
                  Real* terms) {
  const std::size_t usual = blocks.size() - order.equatorial_blocks;
  (series == 2 ? over_rings<2, Real, false>
               : over_rings<4, Real, false>)(order, blocks.first(usual), terms);
  if constexpr (std::is_same_v<Real, float>) {
    if (usual < blocks.size())
      (series == 2 ? over_rings<2, Real, true>
                   : over_rings<4, Real, true>)(order, blocks.subspan(usual), terms);
  }
}

constexpr auto& degrees_double = degrees_kernel<double>;
constexpr auto& degrees_float = degrees_kernel<float>;
constexpr auto& rings_double = rings_kernel<double>;
constexpr auto& rings_float = rings_kernel<float>;

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {

HWY_EXPORT(negligible_kernel);
HWY_EXPORT(degrees_double);
HWY_EXPORT(degrees_float);
HWY_EXPORT(rings_double);
HWY_EXPORT(rings_float);

void pass_negligible_steps(const OrderTables<double>& order, int exponent, int negligible,
                           int latest, RingBlock<double>& block) {
  HWY_DYNAMIC_DISPATCH(negligible_kernel)(order, exponent, negligible, latest, block);
}

void sum_over_degrees(const OrderTables<double>& order, int series, const double* terms,
                      std::span<RingBlock<double>> blocks) {
  HWY_DYNAMIC_DISPATCH(degrees_double)(order, series, terms, blocks);
}

void sum_over_degrees(const OrderTables<float>& order, int series, const float* terms,
                      std::span<RingBlock<float>> blocks) {
  HWY_DYNAMIC_DISPATCH(degrees_float)(order, series, terms, blocks);
}

void sum_over_rings(const OrderTables<double>& order, int series,
                    std::span<RingBlock<double>> blocks, double* terms) {
  HWY_DYNAMIC_DISPATCH(rings_double)(order, series, blocks, terms);
}

void sum_over_rings(const OrderTables<float>& order, int series, std::span<RingBlock<float>> blocks,
                    float* terms) {
  HWY_DYNAMIC_DISPATCH(rings_float)(order, series, blocks, terms);
}

}  // namespace tdesign
#endif
