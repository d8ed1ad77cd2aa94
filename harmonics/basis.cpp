#include "tdesign/harmonics/basis.hpp"

#include <algorithm>

#include "tdesign/harmonics/recurrence.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

void basis_matrix(int degree, std::span<const Vec3> points, std::span<double> matrix) {
  const Recurrence recurrence(degree, degree);
  parallel_for(points.size(), 16, matrix.size() > 50'000, [&](std::size_t i) {
    double* column = &matrix[i * harmonic_count(degree)];
    const Vec3 p = points[i];
    const double sine = std::hypot(p.x, p.y), phi = azimuth(p);
    // sin^m theta would underflow, so it and the functions have an exponent of their own.
    double power = 1;
    int power_exponent = 0;
    for (int m = 0; m <= degree; ++m) {
      const double cos_m = std::cos(m * phi), sin_m = std::sin(m * phi);
      int exponent = power_exponent;
      double before = 0, now = power, unit = std::ldexp(1.0, exponent);
      for (int l = m; l <= degree; ++l) {
        if (std::abs(now) > 0x1p100) {
          before *= 0x1p-100;
          now *= 0x1p-100;
          unit = std::ldexp(1.0, exponent += 100);
        }
        const std::size_t k = recurrence.index(l, m);
        const double value = recurrence.size[k] * now * unit;
        column[l * l + l - m] = value * sin_m;
        column[l * l + l + m] = value * cos_m;
        const double next = now * recurrence.step[k] * p.z - before;
        before = now;
        now = next;
      }
      power = std::frexp(power * sine, &exponent);
      power_exponent += exponent;
    }
  });
}

}  // namespace tdesign
