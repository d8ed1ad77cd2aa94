#pragma once

#include <functional>
#include <vector>

#include "tdesign/harmonics/fast/row_spectra.hpp"
#include "tdesign/harmonics/window.hpp"

namespace tdesign {

/// Resamples each of a member's orders between the rings and the grid's rows, and divides out the
/// window. An order's amplitudes at the rings exist only while a thread works on it.
///
/// Continued over the poles, order m is a trigonometric polynomial in theta with the parity of m.
/// So an even and an odd order share one FFT as their sum, and symmetry parts them again. A grid
/// with an even number of periods has only even orders, and each takes an FFT by itself.
template <class Real>
class Meridians {
 public:
  using Complex = std::complex<Real>;

  /// Fills or reads the circle / 2 + 1 amplitudes of one order, on the thread of `worker`.
  using AtRings = std::function<void(int order, Complex* rings, int worker)>;

  /// Only the multiples of `fold` are orders.
  Meridians(int degree, int fold, int circle, const Grid& grid, const Window& window);

  void to_rows(const AtRings& fill, const RowSpectra<Real>& rows);

  /// The adjoint of to_rows.
  void to_rings(const RowSpectra<Real>& rows, const AtRings& read);

 private:
  struct Workspace;
  template <class Work>
  void for_each_block(const OrderShare& share, const Work& work);

  Real order_factor(int m, double beyond_zero) const;
  bool is_order(int m) const { return m <= degree_ && m % fold_ == 0; }
  int orders_in_circle() const { return 1 + grid_.periods % 2; }

  /// The odd order that shares a circle with the even order m, or else one beyond the degree.
  int partner_of(int m) const { return orders_in_circle() == 2 ? m + grid_.periods : degree_ + 1; }

  int degree_, fold_, circle_;
  Grid grid_;
  std::vector<Real> deconvolution_;
  std::unique_ptr<Resampler<Real>>
      resampler_;  ///< Its first length is the rings', and its second the grid's.
  Buffer<Complex> workspace_;
};

}  // namespace tdesign
