#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tdesign {

/// Coefficients in the orthonormal real spherical harmonics, without the Condon-Shortley phase:
/// for each degree l and order 0 <= m <= l, one for cos(m phi) and one for sin(m phi). The sine
/// coefficient of order 0 is zero. Storage is order by order.
class Coefficients {
 public:
  explicit Coefficients(int degree) : degree_(degree), values_(2 * pair_count(degree)) {}

  int degree() const { return degree_; }
  double& cosine(int l, int m) { return values_[2 * pair_index(degree_, l, m)]; }
  double& sine(int l, int m) { return values_[2 * pair_index(degree_, l, m) + 1]; }
  double cosine(int l, int m) const { return values_[2 * pair_index(degree_, l, m)]; }
  double sine(int l, int m) const { return values_[2 * pair_index(degree_, l, m) + 1]; }
  std::span<double> values() { return values_; }
  std::span<const double> values() const { return values_; }

  static std::size_t pair_index(int degree, int l, int m) {
    return static_cast<std::size_t>(m) * (2 * degree + 1 - m) / 2 + l;
  }
  static std::size_t pair_count(int degree) { return pair_index(degree, degree, degree) + 1; }

 private:
  int degree_;
  std::vector<double> values_;
};

}  // namespace tdesign
