// The rules that Algorithm 1 of Xu and An is made of. A "curvature" is the paper's alpha, the
// reciprocal of a step size.
#pragma once

#include <cstddef>
#include <deque>

#include "tdesign/lib/minimise.hpp"

namespace tdesign {

/// Inner products of the step s = x_k - x_k-1 and of y = g_k - g_k-1.
struct Secant {
  double ss = 0, sy = 0, yy = 0;

  double bb1() const { return sy / ss; }
  double bb2() const { return yy / sy; }

  /// alpha_new, which rises from bb1 to bb2 as tau grows; |y| / |s| where s'y <= 0.
  double regularised(double tau) const;
};

/// The largest of the last `length` values pushed.
class RecentMaximum {
 public:
  explicit RecentMaximum(std::size_t length) : length_(length) {}
  void push(double value);
  double value() const;

 private:
  std::size_t length_;
  std::deque<double> values_;
};

/// Alternates between the long BB1 step and the shortest recent regularised step.
class AlternatingStep {
 public:
  explicit AlternatingStep(int memory) : recent_(memory + 1) {}

  /// Call once per iteration, rejected ones too.
  double curvature(const Secant& secant, double tau);

 private:
  RecentMaximum recent_;
};

/// The trust-region radius, with its five-way update.
class TrustRegion {
 public:
  explicit TrustRegion(const TrustRegionOptions& options)
      : options_(options), radius_(options.initial_radius) {}

  double radius() const { return radius_; }

  /// tau for the given solver. It is zero for bbtr, where the step reduces to BB1.
  double regularisation(Solver solver) const;

  /// The largest step size up to `step` that stays within the region along the gradient.
  double clip(double step, double gradient_norm) const;

  bool accepts(double rho) const { return rho >= options_.accept_from; }
  void update(double rho);

 private:
  double factor(double rho) const;

  TrustRegionOptions options_;
  double radius_;
};

}  // namespace tdesign
