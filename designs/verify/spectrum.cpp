#include "tdesign/designs/verify/spectrum.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <set>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/geometry/zones.hpp"
#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

Spectrum::Spectrum(std::span<const Vec3> points, int degree, const Team& team)
    : total_(static_cast<double>(points.size())), sums_(degree) {
  points_.reserve(points.size());
  for (const Vec3 p : points) points_.push_back({p.y, p.z, p.x});
  set_up(team);
}

Spectrum::Spectrum(const AxialOrbits& orbits, int degree, const Team& team)
    : total_(static_cast<double>(orbits.arrangement.size())),
      fold_(orbits.fold()),
      poles_(orbits.arrangement.kept.size()),
      points_(orbits.arrangement.kept.points()),
      sums_(degree) {
  points_.insert(points_.end(), orbits.representatives.begin(), orbits.representatives.end());
  set_up(team);
}

void Spectrum::set_up(const Team& team) {
  const int degree = sums_.degree();
  if (evaluation_cost(EvaluatorKind::direct, degree, points_.size(), fold_) < 0.1 ||
      cheapest_evaluator(degree, points_.size(), fold_) == EvaluatorKind::direct) {
    transform_ = make_transform(EvaluatorKind::direct, degree, fold_);
  } else {
    team_ = &team;
    auto fast = std::make_unique<FastTransform>(degree, AxialSymmetry{fold_}, team);
    fast->allow_single_precision();
    transform_ = std::move(fast);
  }
  if (team_->size() > 1) {
    const Zones zones(points_, team.size());
    for (std::uint32_t i = 0; i < points_.size(); ++i) {
      if (zones.of(points_[i]) != team.rank()) continue;
      points_[indices_.size()] = points_[i];
      indices_.push_back(i);
    }
    points_.resize(indices_.size());
    points_.shrink_to_fit();
  }
  transform_->set_points(points_, full_accuracy);
}

std::size_t Spectrum::place(std::size_t k) const {
  if (team_->size() > 1) k = indices_[k];
  return k < poles_ ? k : poles_ + (k - poles_) * fold_;
}

std::vector<double> Spectrum::by_degree(std::span<const double> weights) {
  std::vector<double> own;
  if (fold_ > 1 || (!weights.empty() && team_->size() > 1)) {
    own.resize(points_.size());
    for (std::size_t k = 0; k < own.size(); ++k)
      own[k] = multiplicity(k) * (weights.empty() ? 1 : weights[place(k)]);
    weights = own;
  }
  transform_->adjoint(weights, sums_);
  std::vector<double> shares(sums_.degree());
  for (int m = 0; m <= sums_.degree(); m += fold_) {
    for (int l = std::max(m, 1); l <= sums_.degree(); ++l)
      shares[l - 1] +=
          sums_.cosine(l, m) * sums_.cosine(l, m) + sums_.sine(l, m) * sums_.sine(l, m);
  }
  team_->sum(shares);
  for (double& share : shares) share = std::sqrt(4 * std::numbers::pi * share) / total_;
  return shares;
}

void Spectrum::coarsen() { transform_->set_points(points_, 3e-3); }

double residual_up_to(std::span<const double> by_degree, int degree) {
  double sum = 0;
  for (int l = 0; l < degree; ++l) sum += by_degree[l] * by_degree[l];
  return std::sqrt(sum);
}

Spectrum::Slope Spectrum::slope(int degree, Weighting weighting) {
  double square = 0;
  Coefficients expansion(sums_.degree());
  for (int m = 0; m <= degree; m += fold_) {
    for (int l = std::max(m, 1); l <= degree; ++l) {
      const double factor = weighting == Weighting::uniform ? 1 : 1.0 / l / (l + 1);
      expansion.cosine(l, m) = factor * sums_.cosine(l, m);
      expansion.sine(l, m) = factor * sums_.sine(l, m);
      square +=
          expansion.cosine(l, m) * sums_.cosine(l, m) + expansion.sine(l, m) * sums_.sine(l, m);
    }
  }
  Points gradient(points_.size());
  transform_->gradient(expansion, gradient);
  return {square, std::move(gradient)};
}

double Spectrum::gradient_norm(int degree) {
  const Slope found = slope(degree, Weighting::uniform);
  double sum = 0;
  for (std::size_t k = 0; k < points_.size(); ++k)
    sum += multiplicity(k) * dot(found.gradient[k], found.gradient[k]);
  team_->sum({&sum, 1});
  return 8 * std::numbers::pi / (total_ * total_) * std::sqrt(sum);
}

std::optional<double> Spectrum::distance(int degree) {
  const Slope found = slope(degree, Weighting::by_degree);
  std::array sums{found.square, 0.0};  // |f|^2 and |g|^2.
  double largest = 0;                  // The largest of the |g_i|^2.
  for (std::size_t k = 0; k < points_.size(); ++k) {
    const double square = dot(found.gradient[k], found.gradient[k]);
    sums[1] += multiplicity(k) * square;
    largest = std::max(largest, square);
  }
  team_->sum(sums);
  if (sums[0] == 0) return 0;
  const double move = std::sqrt(team_->largest(largest)) * sums[0] / sums[1];
  // The linear model says nothing of a move as long as the spacing.
  return move < 1 / std::sqrt(total_) ? std::optional(move) : std::nullopt;
}

int strength_of(std::span<const double> by_degree, double tolerance) {
  double residual = 0;
  int strength = 0;
  for (const double share : by_degree) {
    residual = std::hypot(residual, share);
    if (!(residual <= tolerance)) break;
    ++strength;
  }
  return strength;
}

double rounding_residual(int degree, std::size_t points, Rounding errors) {
  // The mean of A is error^2 / N times the sum of (2l + 1) l (l + 1), and of 2l + 1 for weights.
  // For rotations each term has another factor of 2l + 1.
  const double t = degree, u = t + 1;
  const double plain = errors.of_rotations ? u * (4 * u * u - 1) / 3 - 1 : t * (t + 2);
  const double sloped =
      errors.of_rotations ? t * u * (t + 2) * (12 * u * u - 3) / 15 : t * (t + 2) * u * u / 2;
  return std::hypot(errors.coordinate * std::sqrt(sloped), errors.weight * std::sqrt(plain)) /
         std::sqrt(static_cast<double>(points));
}

double rounding_residual(int degree, std::span<const Vec3> points, Rounding errors) {
  const double independent = rounding_residual(degree, points.size(), errors);
  if (points.size() > 10'000) return independent;
  std::set<std::array<double, 3>> distinct;
  for (const Vec3 p : points) {
    std::array sizes{std::round(1e12 * std::abs(p.x)), std::round(1e12 * std::abs(p.y)),
                     std::round(1e12 * std::abs(p.z))};
    std::ranges::sort(sizes);
    distinct.insert(sizes);
  }
  return std::max(independent, std::min(rounding_residual(degree, distinct.size(), errors),
                                        approximate_tolerance));
}

int detect_degree(std::span<const double> by_degree, std::size_t points, double tolerance,
                  Rounding errors) {
  int detected = strength_of(by_degree, tolerance);
  double residual = 0;
  for (int l = 1; l < static_cast<int>(by_degree.size()); ++l) {
    residual = std::hypot(residual, by_degree[l - 1]);
    // Few digits leave a larger residual, and so a smaller jump. The estimate of it runs low where
    // large numbers have fewer decimals than small ones.
    const double rounding = rounding_residual(l, points, errors);
    const bool jump =
        by_degree[l] > 30 * residual && residual <= std::max(approximate_tolerance, 30 * rounding);
    const bool rounded_jump = by_degree[l] > 5 * residual && residual <= 3 * rounding;
    if (jump || rounded_jump) detected = std::max(detected, l);
  }
  return detected;
}

}  // namespace tdesign
