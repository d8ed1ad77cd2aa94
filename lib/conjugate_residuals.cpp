#include "tdesign/lib/conjugate_residuals.hpp"

#include <cmath>

#include "tdesign/lib/vector_algebra.hpp"

namespace tdesign {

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
    float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
    for (std::size_t i = begin; i < end; ++i) {
      p[i] = r[i] + beta * p[i];
      ap[i] = ar[i] + beta * ap[i];
      sum += ap[i] * ap[i];
    }
    return std::array<double, 1>{sum};
  });
  if (!(length[0] > 0)) return false;

  const auto alpha = static_cast<float>(energy[0] / length[0]);
  const auto factor = static_cast<float>(factor_);
  std::array<double, 2> after{};
  pass(after, [=](std::size_t begin, std::size_t end) {
    float rr = 0, yay = 0;
#pragma omp simd reduction(+ : rr, yay) simdlen(16)
    for (std::size_t i = begin; i < end; ++i) {
      y[i] += alpha * p[i];
      r[i] -= alpha * ap[i];
      rr += r[i] * r[i];
      yay += y[i] * (factor * b[i] - r[i]);
    }
    return std::array<double, 2>{rr, yay};
  });
  residual_energy_ = energy[0];
  residual_norm_ = std::sqrt(after[0]);
  solution_energy_ = after[1];
  return true;
}

}  // namespace tdesign
