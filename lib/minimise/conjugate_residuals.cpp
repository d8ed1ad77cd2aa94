#include "tdesign/lib/minimise/conjugate_residuals.hpp"

#include <array>
#include <cmath>

#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

// These loops are functions of their own, since compilers leave them scalar where a store might
// change what a lambda has captured.

/// Makes p the next direction, and returns |A p|^2.
std::array<double, 1> turn(float beta, std::size_t size, const float* r, const float* ar, float* p,
                           float* ap) {
  float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (std::size_t i = 0; i < size; ++i) {
    p[i] = r[i] + beta * p[i];
    ap[i] = ar[i] + beta * ap[i];
    sum += ap[i] * ap[i];
  }
  return {sum};
}

/// Steps along p, and returns |r|^2 and y'Ay. The inputs are p, A p and b.
std::array<double, 2> advance(float alpha, float factor, std::size_t size,
                              std::array<const float*, 3> inputs, float* y, float* r) {
  const float *const p = inputs[0], *const ap = inputs[1], *const b = inputs[2];
  float rr = 0, yay = 0;
#pragma omp simd reduction(+ : rr, yay) simdlen(16)
  for (std::size_t i = 0; i < size; ++i) {
    const float next = y[i] + alpha * p[i], left = r[i] - alpha * ap[i];
    rr += left * left;
    yay += next * (factor * b[i] - left);
    y[i] = next;
    r[i] = left;
  }
  return {rr, yay};
}

}  // namespace

ConjugateResiduals::ConjugateResiduals(std::size_t size, Apply apply, Sum sum)
    : apply_(std::move(apply)),
      sum_(std::move(sum)),
      y_(size),
      r_(size),
      ar_(size),
      p_(size),
      ap_(size) {}

void ConjugateResiduals::start(std::span<const float> b, double factor) {
  b_ = b;
  factor_ = factor;
  auto sums = chunked_sums<1>(r_.size(), [&](std::size_t begin, std::size_t end) {
    double rr = 0;
#pragma omp simd reduction(+ : rr)
    for (std::size_t i = begin; i < end; ++i) {
      r_[i] = static_cast<float>(factor * b[i]);
      y_[i] = p_[i] = ap_[i] = 0;
      rr += r_[i] * r_[i];
    }
    return std::array{rr};
  });
  sum_(sums);
  residual_norm_ = std::sqrt(sums[0]);
  solution_energy_ = residual_energy_ = 0;
}

bool ConjugateResiduals::step() {
  apply_(r_, ar_);
  float *const y = y_.data(), *const r = r_.data(), *const p = p_.data(), *const ap = ap_.data();
  const float *const ar = ar_.data(), *const b = b_.data();
  const auto pass = [&]<std::size_t Count>(std::array<double, Count>& sums, const auto& partial) {
    sums = chunked_sums<Count>(r_.size(), partial);
    sum_(sums);
  };

  std::array<double, 1> energy{}, length{};
  pass(energy, [=](std::size_t begin, std::size_t end) {
    float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
    for (std::size_t i = begin; i < end; ++i) sum += r[i] * ar[i];
    return std::array<double, 1>{sum};
  });
  if (!(energy[0] > 0)) return false;

  const auto beta = static_cast<float>(residual_energy_ > 0 ? energy[0] / residual_energy_ : 0);
  pass(length, [=](std::size_t begin, std::size_t end) {
    return turn(beta, end - begin, r + begin, ar + begin, p + begin, ap + begin);
  });
  if (!(length[0] > 0)) return false;

  std::array<double, 2> after{};
  pass(after, [&](std::size_t begin, std::size_t end) {
    return advance(static_cast<float>(energy[0] / length[0]), static_cast<float>(factor_),
                   end - begin, {p + begin, ap + begin, b + begin}, y + begin, r + begin);
  });
  residual_energy_ = energy[0];
  residual_norm_ = std::sqrt(after[0]);
  solution_energy_ = after[1];
  return true;
}

}  // namespace tdesign
