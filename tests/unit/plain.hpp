// Slow, plain routes to the quantities that the library computes, and point sets with known
// answers.
#pragma once

#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

#include "seed.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/start/starts.hpp"

namespace tdesign {

inline Points random_points(std::size_t count, Random& random) {
  Points points(count);
  for (Vec3& p : points) p = random.direction();
  return points;
}

inline Solution relaxed_start(const Arrangement& arrangement, int degree, Random& random,
                              const DiscLaw& discs) {
  Monitor unwatched(nullptr);
  return make_start(Start::relaxed, degree, {arrangement}, random, one_process(), unwatched, discs);
}

}  // namespace tdesign

namespace tdesign::plain {

/// The criterion with kernel sum of (2l + 1) weight(l) P_l, by Bonnet's recurrence over all pairs.
template <class Weight>
long double pair_sum(const Points& points, int degree, const Weight& weight,
                     Points* forces = nullptr) {
  long double sum = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec3 p = points[i];
    Vec3 force;
    for (const Vec3 q : points) {
      const long double z = 1.0L * p.x * q.x + 1.0L * p.y * q.y + 1.0L * p.z * q.z;
      long double before = 1, now = z, slope = 1, kernel_slope = 0;
      for (int l = 1; l <= degree; ++l) {
        sum += (2 * l + 1) * weight(l) * now;
        kernel_slope += (2 * l + 1) * weight(l) * slope;
        slope = z * slope + (l + 1) * now;
        const long double next = ((2 * l + 1) * z * now - l * before) / (l + 1);
        before = now;
        now = next;
      }
      force = force + static_cast<double>(2 * kernel_slope) * tangential(q, p);
    }
    if (forces != nullptr) forces->push_back(force);
  }
  return sum;
}

/// sqrt(A) from Weyl sums in extended precision, by the textbook recurrence.
inline double residual(const Points& points, int degree, const std::vector<double>& weights = {}) {
  using Real = long double;
  Real total = 0, diagonal = 1;
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) diagonal *= std::sqrt((2 * m + 1.0L) / (2 * m));
    std::vector<Real> cosines(degree + 1), sines(degree + 1), a(degree + 2, 1);
    for (int l = m + 1; l <= degree + 1; ++l)
      a[l] = std::sqrt((4.0L * l * l - 1) / (l * l - m * m));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Vec3 p = points[i];
      const Real x = p.x, y = p.y, length = std::sqrt(x * x + y * y + 1.0L * p.z * p.z);
      const Real c = std::cos(m * std::atan2(y, x)), s = std::sin(m * std::atan2(y, x));
      Real before = 0, now = (weights.empty() ? 1 : weights[i]) * diagonal *
                             std::pow(std::hypot(x, y) / length, m);
      for (int l = m; l <= degree; ++l) {
        cosines[l] += now * c;
        sines[l] += now * s;
        const Real next = a[l + 1] * (p.z / length * now - before / a[l]);
        before = now;
        now = next;
      }
    }
    for (int l = std::max(m, 1); l <= degree; ++l)
      total += (m > 0 ? 2 : 1) * (cosines[l] * cosines[l] + sines[l] * sines[l]);
  }
  return static_cast<double>(
      std::sqrt(total) /
      (weights.empty() ? points.size() : std::accumulate(weights.begin(), weights.end(), 0.0L)));
}

inline Points scattered(std::size_t count, std::uint64_t seed = 1) {
  Random random(test_seed(seed));
  return random_points(count, random);
}

inline Points unit(Points points) {
  for (Vec3& p : points) p = normalised(p);
  return points;
}

inline Points tetrahedron() { return unit({{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}); }
inline Points octahedron() {
  return {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
}

inline Points icosahedron() {
  Points points;
  for (const double a : {-1.0, 1.0}) {
    for (const double b : {-std::numbers::phi, std::numbers::phi})
      points.insert(points.end(), {{0, a, b}, {a, b, 0}, {b, 0, a}});
  }
  return unit(points);
}

inline Points ring(int count, double theta = std::numbers::pi / 2) {
  Points points(count);
  for (int k = 0; k < count; ++k) points[k] = from_angles(theta, 2 * std::numbers::pi * k / count);
  return points;
}

inline std::span<const double> flat(const Points& points) {
  return {reinterpret_cast<const double*>(points.data()), 3 * points.size()};
}

/// |a - b| / |b|.
inline double relative_error(std::span<const double> a, std::span<const double> b) {
  double error = 0, size = 0;
  for (std::size_t i = 0; i < b.size(); ++i) {
    error += (a[i] - b[i]) * (a[i] - b[i]);
    size += b[i] * b[i];
  }
  return a.size() == b.size() ? std::sqrt(error / size) : HUGE_VAL;
}

/// The gradient by central differences.
inline std::vector<double> differences(const Objective& f, std::vector<double> x, double step) {
  std::vector<double> gradient(x.size()), unused(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double centre = x[i];
    x[i] = centre + step;
    const double above = f(x, unused);
    x[i] = centre - step;
    gradient[i] = (above - f(x, unused)) / (2 * step);
    x[i] = centre;
  }
  return gradient;
}

inline double gradient_error(const Objective& f, const std::vector<double>& x, double step = 1e-6) {
  std::vector<double> gradient(x.size());
  f(x, gradient);
  return relative_error(gradient, differences(f, x, step));
}

}  // namespace tdesign::plain
