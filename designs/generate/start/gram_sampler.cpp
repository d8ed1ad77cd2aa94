#include "tdesign/designs/generate/start/gram_sampler.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

/// The time steps for each estimate. A step of length 1 is stable up to an eigenvalue of 4, and
/// well-spread points have none above 2.
constexpr int leaps = 2;

/// A rough transform will do. Its error is the same linear map in both directions, so the product
/// with G stays symmetric and positive.
constexpr double sampler_accuracy = 0.03;

/// An entry of u this large is far beyond what the noise gives, and shows a mode that has grown.
/// All of u is then halved, since clipping it would distort the pull.
constexpr double most_u = 16;

/// Uniform noise of variance 1. The sum of many such is as good as normal.
double unit_noise(Random& random) { return (random.uniform() - 0.5) * 2 * std::numbers::sqrt3; }

}  // namespace

GramSampler::GramSampler(int degree, std::size_t count, Random& random)
    : random_(random),
      scale_(4 * std::numbers::pi / static_cast<double>(harmonic_count(degree))),
      transform_(degree),
      sums_(degree),
      u_(count),
      velocity_(count),
      product_(count) {
  transform_.allow_single_precision();
  for (double& entry : u_) entry = unit_noise(random);
  for (double& entry : velocity_) entry = unit_noise(random);
}

void GramSampler::estimate(std::span<const Vec3> points, double shift, double friction,
                           std::span<Vec3> gradient) {
  if (std::ranges::any_of(u_, [](double entry) { return std::abs(entry) > most_u; })) {
    scale(0.5, u_, u_);
    scale(0.5, velocity_, velocity_);
  }
  transform_.set_points(points, sampler_accuracy);
  const double kept = std::exp(-friction * leaps), fresh = std::sqrt(1 - kept * kept);
  for (int leap = 0; leap < leaps; ++leap) {
    for (std::size_t i = 0; i < u_.size(); ++i) {
      // Noise in the middle of a leap leaves the covariance of u exact (Leimkuhler and Matthews,
      // 2013).
      const double before = velocity_[i];
      if (leap == noisy_leap_) velocity_[i] = kept * before + fresh * unit_noise(random_);
      u_[i] += (before + velocity_[i]) / 2;
    }
    transform_.adjoint(u_, sums_);
    transform_.synthesise(sums_, product_);
    for (std::size_t i = 0; i < u_.size(); ++i)
      velocity_[i] -= scale_ * product_[i] + shift * u_[i];
  }
  // Noise at equal intervals would never reach a mode whose half period is that interval, which is
  // the case at an eigenvalue of 2.
  noisy_leap_ = (noisy_leap_ + 1) % leaps;
  transform_.gradient(sums_, gradient);
  for (std::size_t i = 0; i < u_.size(); ++i) gradient[i] = 2 * scale_ * u_[i] * gradient[i];
}

double GramSampler::mean_square() const { return dot(u_, u_) / static_cast<double>(u_.size()); }

}  // namespace tdesign
