#pragma once

#include <cstdint>
#include <numbers>
#include <random>
#include <span>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// Seeded random numbers that are the same with every standard library. The C++ standard fixes the
/// engine but not the distributions, so those are written out here.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
    std::seed_seq sequence{seed, seed >> 32, stream, stream >> 32};
    engine_.seed(sequence);
  }

  /// In [0, 1).
  double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  /// Standard normal, by Marsaglia's polar method.
  double normal() {
    if (has_spare_) {
      has_spare_ = false;
      return spare_;
    }
    for (;;) {
      const double a = 2 * uniform() - 1, b = 2 * uniform() - 1, s = a * a + b * b;
      if (s >= 1 || s == 0) continue;
      const double factor = std::sqrt(-2 * std::log(s) / s);
      spare_ = b * factor;
      has_spare_ = true;
      return a * factor;
    }
  }

  Vec3 normal_vector() { return {normal(), normal(), normal()}; }
  Vec3 direction() { return normalised(normal_vector()); }

 private:
  std::mt19937_64 engine_;
  double spare_ = 0;
  bool has_spare_ = false;
};

/// The side of a square with the area that each of so many points has.
inline double mean_spacing(std::size_t points) {
  return std::sqrt(4 * std::numbers::pi / static_cast<double>(points));
}

/// Moves each point by Gaussian noise of `spacings` times the mean spacing of `total` points.
inline void jitter(std::span<Vec3> points, double spacings, std::size_t total, Random& random) {
  const double size = spacings * mean_spacing(total);
  for (Vec3& p : points) p = normalised(p + size * random.normal_vector());
}

}  // namespace tdesign
