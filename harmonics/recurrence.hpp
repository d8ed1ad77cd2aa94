#pragma once

#include <cstddef>
#include <vector>

#include "tdesign/harmonics/coefficients.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// The recurrence in l for the real spherical harmonics of each order m:
///
///     Y_lm = size_lm p_l {cos, sin}(m phi),   p_l+1 = step_lm z p_l - p_l-1,   p_m = sin^m theta.
///
/// Tables are indexed like the pairs of Coefficients.
struct Recurrence {
  /// Tabulates the orders 0..last_order.
  Recurrence(int max_degree, int last_order);

  std::size_t index(int l, int m) const { return Coefficients::pair_index(degree, l, m); }

  int degree, max_order;
  std::vector<double> step, size;
};

/// The order above which all harmonics up to `degree` are below rounding error wherever
/// sin theta <= `sine`.
int significant_order(int degree, double sine);

}  // namespace tdesign
