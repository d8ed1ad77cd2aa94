// The smoothed fit of a high order, by conjugate gradients with a ZonalGram as the preconditioner.
#include <algorithm>
#include <numbers>
#include <utility>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/expansion/smooth_fit.hpp"
#include "tdesign/designs/expansion/zonal_gram.hpp"
#include "tdesign/designs/symmetry.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/lib/dense/vector_algebra.hpp"

namespace tdesign {
namespace {

/// A frame whose z axis points away from the gap, unless the usual one already does.
std::optional<Isometry> frame_of_gap(const Samples& samples) {
  Vec3 mean;
  for (std::size_t i = 0; i < samples.points().size(); ++i)
    mean = mean + samples.weight(i) / (4 * std::numbers::pi) * samples.points()[i];
  if (std::hypot(mean.x, mean.y) < 3 / std::sqrt(static_cast<double>(samples.count())))
    return std::nullopt;
  const TangentFrame across = tangent_frame(normalised(mean));
  return Isometry{across.u, across.v, normalised(mean)};
}

Points in_frame(const std::optional<Isometry>& frame, std::span<const Vec3> points) {
  Points turned(points.begin(), points.end());
  for (Vec3& p : turned) p = frame ? normalised((*frame)(p)) : p;
  return turned;
}

class IteratedFit : public SmoothFit {
 public:
  IteratedFit(const Samples& samples, int order, bool must_converge)
      : samples_(samples),
        order_(order),
        must_converge_(must_converge),
        frame_(frame_of_gap(samples)),
        points_(in_frame(frame_, samples.points())),
        map_(points_, order, samples.proceed()),
        zonal_(samples, points_, order) {}

  /// At the likeliest X, the misfit and the penalty are in proportion to their degrees of freedom
  /// (MacKay, 1992). The fit of random signs counts those (Hutchinson, 1989).
  double likeliest(std::span<const std::vector<double>> parts) override {
    Random random(1);
    std::vector<double> signs(points_.size()), found(harmonic_count(order_));
    for (std::size_t i = 0; i < signs.size(); ++i)
      signs[i] = samples_.weight(i) > 0
                     ? std::copysign(1 / std::sqrt(samples_.weight(i)), random.normal())
                     : 0;
    double x = 1e-2 / static_cast<double>(found.size());
    for (int round = 0; round < 10; ++round) {
      const Outcome noise = iterate(signs, x, 1e-3, 100, found);
      const double unused = noise.misfit + noise.penalty,
                   used = std::max(static_cast<double>(samples_.count()) - unused - 1, 1.0);
      double misfit = 0, penalty = 0;
      for (const std::vector<double>& values : parts) {
        const Outcome fitted = iterate(values, x, 1e-7, 100, found);
        misfit += fitted.misfit;
        penalty += fitted.penalty;
      }
      if (!(penalty > 0)) return most_smoothing;
      const double before = std::exchange(
          x, std::clamp(x * (misfit / unused) / (penalty / used), least_smoothing, most_smoothing));
      if (std::max(x / before, before / x) < 1.3) break;
    }
    return x;
  }

  void solve(std::span<const double> values, double smoothing,
             std::span<double> coefficients) override {
    // A fit that ends early has the right misfit, but is less smooth in the gap than it could be.
    if (!must_converge_) {
      iterate(values, smoothing, 1e-10, 1500, coefficients);
    } else if (!iterate(values, smoothing, 1e-14, 20'000, coefficients).converged) {
      throw InputError(
          spelled("the fit does not converge with so little `--smoothing`; raise it, or let it be "
                  "\"auto\""));
    }
    if (frame_) turn_back(coefficients);
  }

 private:
  struct Outcome {
    double misfit = 0, penalty = 0;  ///< The two terms of the sum that is minimised.
    bool converged = false;
  };

  Outcome iterate(std::span<const double> values, double x, double tolerance, int steps,
                  std::span<double> c) {
    if (std::exchange(factorised_for_, x) != x) zonal_.factorise(x);
    std::vector<double> slope(c.size()), step, direction(c.size()), curved(c.size()),
        image(values.size());
    std::ranges::fill(c, 0);
    samples_.project(map_, values, slope);
    const double enough = tolerance * tolerance * samples_.square_of(values);
    Outcome outcome;
    for (double before = HUGE_VAL; steps-- > 0;) {
      step = slope;
      zonal_.solve(step);
      const double square = dot(slope, step);
      outcome.converged = square <= enough;
      if (outcome.converged) break;
      add_scaled(step, square / std::exchange(before, square), direction, direction);
      map_.apply(direction, image);
      samples_.project(map_, image, curved);
      for (std::size_t k = 0; k < c.size(); ++k) curved[k] += x * roughness_of(k) * direction[k];
      const double stride = square / dot(direction, curved);
      add_scaled(c, stride, direction, c);
      add_scaled(slope, -stride, curved, slope);
    }
    map_.apply(c, image);
    add_scaled(values, -1, image, image);
    outcome.misfit = samples_.square_of(image);
    for (std::size_t k = 0; k < c.size(); ++k) outcome.penalty += x * roughness_of(k) * c[k] * c[k];
    return outcome;
  }

  /// Takes coefficients from the gap's frame to the usual one, through their values on a spiral.
  void turn_back(std::span<double> coefficients) const {
    Points spiral(2 * coefficients.size() + 20);
    for (std::size_t i = 0; i < spiral.size(); ++i) {
      const auto k = static_cast<double>(i);
      const double z = 1 - (2 * k + 1) / static_cast<double>(spiral.size()),
                   radius = std::sqrt(1 - z * z);
      const double phi = 2 * std::numbers::pi * std::fmod(k * std::numbers::phi, 1);
      spiral[i] = {radius * std::cos(phi), radius * std::sin(phi), z};
    }
    const HarmonicOptions plain{.proceed = samples_.proceed()};
    const auto values = synthesise(in_frame(frame_, spiral), coefficients, order_, plain);
    std::ranges::copy(analyse(spiral, values, order_, plain), coefficients.begin());
  }

  const Samples& samples_;
  int order_;
  bool must_converge_;
  std::optional<Isometry> frame_;
  Points points_;  ///< The points in the frame of the gap.
  HarmonicMap map_;
  ZonalGram zonal_;
  double factorised_for_ = -1;
};

}  // namespace

std::unique_ptr<SmoothFit> fit_by_transforms(const Samples& samples, int order,
                                             bool must_converge) {
  return std::make_unique<IteratedFit>(samples, order, must_converge);
}

}  // namespace tdesign
