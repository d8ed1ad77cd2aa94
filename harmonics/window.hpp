#pragma once

#include <utility>
#include <vector>

#include "tdesign/harmonics/extended.hpp"

namespace tdesign {

/// A Kaiser-Bessel window over `width` grid cells, as one polynomial for each tap.
///
/// A point lies at cell + (x + 1) / 2, for x in [-1, 1]. Tap j of `padded` sits at
/// cell + j + 1 - padded / 2, and the taps outside the middle `width` are zero.
class Window {
 public:
  static constexpr int min_width = 4;
  template <class Real>
  static constexpr int max_width = 2 * sizeof(Real);

  /// `width` is even; `oversampling` is the grid length over twice the highest frequency.
  Window(int width, double oversampling);

  static constexpr int padded(int width) { return width <= 8 ? 8 : 16; }
  static constexpr int terms(int width) { return width + 2; }

  /// A bound on the relative error of a gradient through this window. Values do far better.
  static double error(int width, double oversampling);

  int width() const { return width_; }

  /// Coefficient of x^k for tap j at [k padded + j]; slopes are per cell that the point moves.
  template <class Real>
  const Real* table(bool slopes) const {
    return std::get<std::vector<Real>>(slopes ? slopes_ : values_).data();
  }

  /// The Fourier transform at `frequency` cycles per cell.
  double spectrum(double frequency) const;

 private:
  int width_;
  Extended beta_, peak_;
  std::pair<std::vector<double>, std::vector<float>> values_, slopes_;
};

}  // namespace tdesign
