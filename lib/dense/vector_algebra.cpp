#include "tdesign/lib/dense/vector_algebra.hpp"

#include <cmath>

namespace tdesign {
namespace {

template <class Work>
void for_each_entry(std::size_t size, const Work& work) {
  parallel_ranges(size, vector_chunk, size >= parallel_length,
                  [&](std::size_t begin, std::size_t end) {
#pragma omp simd
                    for (std::size_t i = begin; i < end; ++i) work(i);
                  });
}

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
  return chunked_sums<1>(a.size(), [&](std::size_t begin, std::size_t end) {
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (std::size_t i = begin; i < end; ++i) sum += a[i] * b[i];
    return std::array{sum};
  })[0];
}

double norm(std::span<const double> a) { return std::sqrt(dot(a, a)); }

void add_scaled(std::span<const double> a, double factor, std::span<const double> b,
                std::span<double> out) {
  for_each_entry(a.size(), [=](std::size_t i) { out[i] = a[i] + factor * b[i]; });
}

void scale(double factor, std::span<const double> a, std::span<double> out) {
  for_each_entry(a.size(), [=](std::size_t i) { out[i] = factor * a[i]; });
}

}  // namespace tdesign
