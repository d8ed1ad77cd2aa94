#include "tdesign/harmonics/window.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tdesign {
namespace {

/// The derivative of the given order, 0 or 1, of I_0(2 sqrt(u)) with respect to u.
Extended bessel_series(Extended u, int order) {
  Extended term = 1, sum = 1;
  for (int k = 1; term > 1e-21 * sum; ++k) {
    term *= u / (k * (k + order));
    sum += term;
  }
  return sum;
}

/// Monomial coefficients of the polynomial that meets `f` at `count` Chebyshev nodes.
template <class Function>
std::vector<Extended> interpolate(int count, const Function& f) {
  using std::cos;
  std::vector<Extended> nodes(count), c(count);
  for (int i = 0; i < count; ++i) {
    nodes[i] = cos(extended_pi() * (i + 0.5) / count);
    c[i] = f(nodes[i]);
  }
  // Bjorck and Pereyra: divided differences, then expansion of Newton's form.
  for (int k = 1; k < count; ++k) {
    for (int i = count - 1; i >= k; --i) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
  }
  for (int k = count - 2; k >= 0; --k) {
    for (int i = k; i < count - 1; ++i) c[i] -= nodes[k] * c[i + 1];
  }
  return c;
}

}  // namespace

Window::Window(int width, double oversampling)
    : width_(width),
      beta_(extended_pi() * width * (1 - Extended(0.5) / oversampling) *
            (1 - Extended(3) / (5 * width * width))),
      peak_(bessel_series(beta_ * beta_ / 4, 0)) {
  values_.first.resize(static_cast<std::size_t>(terms(width)) * padded(width));
  slopes_ = values_;
  const int count = terms(width), taps = padded(width), first = (taps - width) / 2;
  const Extended b2 = beta_ * beta_ / 4;
  std::vector<std::vector<Extended>> slopes;
  for (int j = first; j < first + width; ++j) {
    const auto offset = [&](Extended x) { return (2 * j + 1 - taps - x) / width; };  // in [-1, 1]
    const auto series = [&](Extended x, int order) {
      return bessel_series(b2 * (1 - offset(x) * offset(x)), order) / peak_;
    };
    const auto value = interpolate(count, [&](Extended x) { return series(x, 0); });
    for (int k = 0; k < count; ++k) values_.first[k * taps + j] = narrowed(value[k]);
    slopes.push_back(
        interpolate(count, [&](Extended x) { return series(x, 1) * 4 * b2 * offset(x) / width; }));
  }
  // Slopes that add up to zero give a constant no gradient. Otherwise the lowest frequencies, whose
  // gradients are smallest, would suffer most, and so would d/dphi near the poles.
  for (int k = 0; k < count; ++k) {
    Extended mean = 0;
    for (const auto& slope : slopes) mean += slope[k] / width;
    for (int j = 0; j < width; ++j) {
      slopes_.first[k * taps + first + j] = narrowed(slopes[j][k] - mean);
    }
  }
  values_.second.assign(values_.first.begin(), values_.first.end());
  slopes_.second.assign(slopes_.first.begin(), slopes_.first.end());
}

double Window::error(int width, double oversampling) {
  // Aliasing falls like 1 / spectrum at the band's edge; dividing by it magnifies rounding errors.
  const double edge = std::numbers::pi * width * std::sqrt(1 - 1 / oversampling);
  const double centre = std::numbers::pi * width * (1 - 0.5 / oversampling);
  // The aliases of a derivative gain from their higher frequency.
  const double derivative = std::min(0.6 * oversampling * oversampling, 20.0);
  // The factor covers points on the edges of cells, where the window's cut-off shows most.
  return 6 * derivative * edge * std::exp(-edge) + 1e-16 * std::exp(centre - edge);
}

double Window::spectrum(double frequency) const {
  using std::sinh, std::sqrt;
  const Extended w = extended_pi() * width_ * frequency, q = sqrt(beta_ * beta_ - w * w);
  return narrowed(width_ * sinh(q) / (q * peak_));
}

}  // namespace tdesign
