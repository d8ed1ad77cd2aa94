// Threaded operations on long vectors. Sums run in a fixed order, so a result is the same for any
// number of threads; MPI ranks rely on this to stay in step.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

/// Loops shorter than this run on one thread.
inline constexpr std::size_t parallel_length = 16384;

/// All loops share out the same chunks, so that each tends to stay in one core's cache.
inline constexpr std::size_t vector_chunk = 4096;

/// Adds up `partial(begin, end)`, an array of Count sums, over chunks that cover [0, size).
template <std::size_t Count, class Partial>
std::array<double, Count> chunked_sums(std::size_t size, const Partial& partial) {
  if (size < parallel_length) return partial(std::size_t{0}, size);
  constexpr std::size_t chunk = vector_chunk;
  std::vector<std::array<double, Count>> parts((size + chunk - 1) / chunk);
  parallel_for(parts.size(), 1, true, [&](std::size_t c) {
    parts[c] = partial(c * chunk, std::min(size, (c + 1) * chunk));
  });
  std::array<double, Count> total{};
  for (const auto& part : parts) {
    for (std::size_t k = 0; k < Count; ++k) total[k] += part[k];
  }
  return total;
}

double dot(std::span<const double> a, std::span<const double> b);
double norm(std::span<const double> a);

/// out = a + factor b. `out` may be `a` or `b`.
void add_scaled(std::span<const double> a, double factor, std::span<const double> b,
                std::span<double> out);

/// out = factor a. `out` may be `a`.
void scale(double factor, std::span<const double> a, std::span<double> out);

}  // namespace tdesign
