#pragma once

#include <vector>

#include "tdesign/harmonics/extended.hpp"

namespace tdesign {

/// A view of the tables of an OrderRecurrence.
template <class Real>
struct OrderTables {
  int steps = 0;
  const Real *slope, *at_equator, *at_pole, *size, *link;
  Real unit = 1;  ///< Multiplies each sum over size_n p_n, where these have been scaled.

  /// Near the equator the recurrence magnifies the rounding of its factors by n^2, which in single
  /// precision leaves errors of a tenth at t = 10,000. So the last blocks of rings take Reinsch's
  /// form. With the ratios r_n = p_n+1 / p_n on the equator, and d_n = p_n - r_n-1 p_n-1, that is
  /// d_n+1 = slope_n x^2 p_n + d_n / r_n-1 and p_n+1 = r_n p_n + d_n+1.
  const Real* ratio = nullptr;
  std::size_t equatorial_blocks = 0;
};

/// Ishioka's recurrence (2018) for one order m, which steps two degrees at once. With x = cos theta
/// and P_l exp(i m phi) of unit norm,
///
///     P_m+2n+1 = x size_n p_n,   P_m+2n = link_2n+1 size_n p_n + link_2n size_n-1 p_n-1,
///     p_n+1 = (slope_n x^2 + at_equator_n) p_n - p_n-1,   p_0 = start sin^m theta.
///
/// Near a pole x^2 has lost the digits that matter, and the factor is taken as
/// at_pole_n - slope_n sin^2 theta.
class OrderRecurrence {
 public:
  explicit OrderRecurrence(int degree);

  /// Fills the tables, in O(degree - m).
  void set_order(int m);

  OrderTables<double> tables() const {
    return {steps, slope.data(), at_equator.data(), at_pole.data(), size.data(), link.data()};
  }

  int steps = 0;  ///< An even number, which may reach one beyond the degree.
  double start = 0;
  std::vector<double> slope, at_equator, at_pole, size, link;

 private:
  template <class Real>
  void tabulate(int m, std::vector<Real>& work);

  int degree_;
  std::vector<double> diagonal_;  ///< P_m / sin^m theta, for each order.
  std::vector<double> work_;
  std::vector<Extended> extended_work_;
};

}  // namespace tdesign
