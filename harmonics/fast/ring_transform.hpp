#pragma once

#include <memory>
#include <vector>

#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/fast/fft.hpp"

namespace tdesign {

/// The Legendre transform between coefficients and equally spaced rings from pole to pole. A ring
/// holds one complex amplitude for each order m. Results do not depend on the threads.
class RingTransform {
 public:
  /// The harmonics that `symmetry` cancels are taken for zero, and cost nothing.
  explicit RingTransform(int degree, AxialSymmetry symmetry = {});
  ~RingTransform();
  RingTransform(const RingTransform&) = delete;
  RingTransform& operator=(const RingTransform&) = delete;

  /// Ring j lies at theta = 2 pi j / circle(), for j from 0 to circle() / 2.
  int circle() const { return circle_; }
  Complex* ring(int j) const { return &amplitudes_[j * stride_]; }

  /// amplitude_m = the sum over l of (cosine + i sine)_lm P_lm(cos theta), where P_lm exp(i m phi)
  /// has unit norm.
  void synthesise(const Coefficients& expansion);
  void adjoint(Coefficients& sums);

 private:
  class Worker;
  template <class Work>
  void for_each_order(const Work& work);

  int degree_, circle_;
  AxialSymmetry symmetry_;
  std::size_t stride_;
  Buffer<Complex> amplitudes_;
  std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace tdesign
