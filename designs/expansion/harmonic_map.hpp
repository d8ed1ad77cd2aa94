#pragma once

#include <functional>
#include <memory>

#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// The N x (L + 1)^2 matrix Y of the orthonormal harmonics, by its products. Coefficients stand
/// degree by degree.
class HarmonicMap {
 public:
  /// `points` outlive this object. `proceed`, unless it is empty, is asked before each product.
  HarmonicMap(std::span<const Vec3> points, int order, std::function<bool()> proceed);

  /// Replaces the points by as many others, which must outlive this object too.
  void move_to(std::span<const Vec3> points) { transform_->set_points(points, full_accuracy); }

  void apply(std::span<const double> coefficients, std::span<double> values);
  void apply_transposed(std::span<const double> values, std::span<double> sums);

 private:
  /// Calls `visit` with each place in that order, and the entry of `expansion_` that it matches.
  template <class Visit>
  void pair_up(const Visit& visit);

  int order_;
  std::function<bool()> proceed_;
  std::unique_ptr<Transform> transform_;
  Coefficients expansion_;
};

/// Throws Error if `proceed` is given and returns false.
void check_proceed(const std::function<bool()>& proceed);

}  // namespace tdesign
