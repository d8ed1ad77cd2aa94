#pragma once

#include <functional>

#include "tdesign/harmonics/fast/row_spectra.hpp"
#include "tdesign/harmonics/fast/sorted_nodes.hpp"
#include "tdesign/harmonics/kernels/gridding.hpp"

namespace tdesign {

/// Sweeps the grid from north to south. The grid never exists as a whole: each thread holds the
/// rows that its current band touches, in cache, and transforms rows as they enter or leave.
template <class Real>
class BandSweep {
 public:
  using Visit = std::function<void(const Band<Real>&)>;

  /// `fft` is as long as a row, and outlives this object.
  BandSweep(const Grid& grid, const RowFft<Real>& fft) : grid_(grid), fft_(fft) {}

  /// `visit` reads the rows whose transforms `in` holds, and adds to rows that start as zero, whose
  /// transforms `out` receives. Either may be null.
  void run(const SortedNodes<Real>& nodes, const RowSpectra<Real>* in, const RowSpectra<Real>* out,
           const Visit& visit);

 private:
  using Complex = std::complex<Real>;
  class Rows;

  Grid grid_;
  const RowFft<Real>& fft_;
  Buffer<Real> workspace_;
  Buffer<Complex> overlap_;
};

}  // namespace tdesign
