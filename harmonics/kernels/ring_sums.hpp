// Sums over the functions p_n of one order's recurrence, at blocks of rings.
#pragma once

#include <span>

#include "tdesign/harmonics/fast/order_recurrence.hpp"

namespace tdesign {

/// Neighbouring rings of the northern half, with room for up to four series.
struct alignas(64) RingBlock {
  static constexpr std::size_t rings = 16;

  double variable[rings];            ///< x^2, or -sin^2 theta if `polar`.
  double seed[rings];                ///< p_0 = seed 2^exponent, which would underflow.
  double values[4][rings];           ///< Of each series.
  double before[rings], now[rings];  ///< The kernels' own, as is `first_step`.
  int first_step[rings];
  int exponent;
  bool polar;
};

/// values[k] = the sum over n of terms[series n + k] p_n. `series` is 2 or 4.
void sum_over_degrees(const OrderRecurrence& order, int series, const double* terms,
                      std::span<RingBlock> blocks);

/// The transpose: terms[series n + k] = the sum over the rings of values[k] p_n.
void sum_over_rings(const OrderRecurrence& order, int series, std::span<RingBlock> blocks,
                    double* terms);

}  // namespace tdesign
