#pragma once

#include <complex>
#include <memory>
#include <vector>

#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/fast/order_start.hpp"

namespace tdesign {

/// The Legendre transform of one order at a time, between its coefficients and equally spaced rings
/// from pole to pole. Results do not depend on the threads. The relative error is below
/// 1e-15 (t + 10) in double precision. In single precision its root mean square over random data of
/// moderate size is below 5e-7 (t + 10), and the orders below t / 100 lose up to sqrt(t) / 10 times
/// as much, at the rings next to the poles.
template <class Real>
class RingTransform {
 public:
  using Complex = std::complex<Real>;

  /// The parities that `symmetry` cancels are taken for zero, and cost nothing.
  explicit RingTransform(int degree, AxialSymmetry symmetry = {});
  ~RingTransform();
  RingTransform(const RingTransform&) = delete;
  RingTransform& operator=(const RingTransform&) = delete;

  /// Ring j lies at theta = 2 pi j / circle(), for j from 0 to circle() / 2.
  int circle() const { return circle_; }

  /// Call this before a parallel loop. It makes room for thread_count() workers, which each take
  /// orders of their own.
  void expect_workers();

  /// rings_j = the sum over l of (cosine + i sine)_l P_lm(cos theta_j), where P_lm exp(i m phi) has
  /// unit norm. `pairs` has a cosine and a sine for each l from m to the degree.
  void synthesise(int m, const Real* pairs, Complex* rings, int worker = 0);
  void adjoint(int m, const Complex* rings, Real* pairs, int worker = 0);

 private:
  struct Worker;
  Worker& worker_at(int index);
  StartedOrder<Real> start(int m, Worker& worker);

  int degree_, circle_;
  AxialSymmetry symmetry_;
  std::vector<Real> cosines_;
  /// Each order's tables, which are kept only in single precision.
  std::vector<SavedOrder> saved_;
  std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace tdesign
