// Sums over the functions p_n of one order's recurrence, at blocks of rings.
#pragma once

#include <span>

#include "tdesign/harmonics/order_recurrence.hpp"

namespace tdesign {

/// Neighbouring rings of the northern half, with room for up to four series.
template <class Real>
struct alignas(64) RingBlock {
  static constexpr int rings = 128 / sizeof(Real);

  Real variable[rings];            ///< x^2, or -sin^2 theta if `polar`.
  Real values[4][rings];           ///< Of each series.
  Real before[rings], now[rings];  ///< p_n-1 and p_n, at first for n = first_step.
  int first_step;                  ///< Even. The steps before it are negligible.
  bool polar;
};

/// Sets the block's first step, at most `latest`, and its functions there. It starts from
/// p_0 = now 2^exponent, which may lie far below a double's range. Values below 2^negligible do
/// not matter.
void pass_negligible_steps(const OrderTables<double>& order, int exponent, int negligible,
                           int latest, RingBlock<double>& block);

/// values[k] = the sum over n of terms[series n + k] p_n. `series` is 2 or 4.
void sum_over_degrees(const OrderTables<double>& order, int series, const double* terms,
                      std::span<RingBlock<double>> blocks);
void sum_over_degrees(const OrderTables<float>& order, int series, const float* terms,
                      std::span<RingBlock<float>> blocks);

/// The transpose: terms[series n + k] = the sum over the rings of values[k] p_n. It may write 16
/// terms too many.
void sum_over_rings(const OrderTables<double>& order, int series,
                    std::span<RingBlock<double>> blocks, double* terms);
void sum_over_rings(const OrderTables<float>& order, int series, std::span<RingBlock<float>> blocks,
                    float* terms);

}  // namespace tdesign
