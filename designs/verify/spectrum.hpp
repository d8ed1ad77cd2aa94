// The residual of a point set, degree by degree.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tdesign/designs/symmetry/axial_orbits.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// Weyl sums at full accuracy. The axes are permuted first, which is an exact rotation: no solver
/// has worked in this frame, so none can have fitted the errors of this transform.
class Spectrum {
 public:
  /// The members of `team` all have the points, and share the fast transform.
  Spectrum(std::span<const Vec3> points, int degree, const Team& team = one_process());

  /// The same from one point of each orbit, in the frame of the axis.
  Spectrum(const AxialOrbits& orbits, int degree, const Team& team);

  /// Element l - 1 is the root of degree l's share of A. `weights` are empty, or have a mean of 1.
  std::vector<double> by_degree(std::span<const double> weights = {});

  /// Lets gradient_norm() and distance() work to four digits. That is enough for sums that are
  /// mostly rounding errors themselves. by_degree() must not be called afterwards.
  void coarsen();

  /// The norm of A's tangential gradient, after by_degree() without weights.
  double gradient_norm(int degree);

  /// An estimate of how far a point must move for an exact design, with the same conditions. It is
  /// the longest move in Newton's step for |f|, which goes along the gradient g of F by |f|^2 /
  /// |g|. There is none at a local minimum.
  std::optional<double> distance(int degree);

 private:
  /// This member's share of a weighted sum of the squared Weyl sums, and the gradient of half of
  /// it.
  struct Slope {
    double square = 0;
    Points gradient;
  };
  Slope slope(int degree, Weighting weighting);
  void set_up(const Team& team);

  /// For one of this rank's points: its place among all points, and how many it stands for.
  std::size_t place(std::size_t k) const;
  double multiplicity(std::size_t k) const { return place(k) < poles_ ? 1 : fold_; }

  const Team* team_ = &one_process();
  double total_;
  int fold_ = 1;
  std::size_t poles_ = 0;
  Points points_;                       ///< This rank's points.
  std::vector<std::uint32_t> indices_;  ///< Their places among all members', unless it is alone.
  std::unique_ptr<Transform> transform_;
  Coefficients sums_;
};

/// The standard deviations that rounding left in each coordinate, and in each weight relative to
/// the mean weight.
struct Rounding {
  double coordinate = 0, weight = 0;
  bool of_rotations = false;  ///< Then `coordinate` is the angle about each of the three axes.
};

/// sqrt(A) for degrees 1..degree.
double residual_up_to(std::span<const double> by_degree, int degree);

/// The largest degree whose residual is at most `tolerance`.
int strength_of(std::span<const double> by_degree, double tolerance);

/// The last degree before the residual jumps, or the strength if that is larger; 0 if neither
/// exists.
int detect_degree(std::span<const double> by_degree, std::size_t points, double tolerance,
                  Rounding errors);

/// The residual that independent errors of this size would give an exact design.
double rounding_residual(int degree, std::size_t points, Rounding errors);

/// The same for these points. A table with the cube's symmetry repeats a few numbers in every row,
/// so their errors do not average out. Coarse digits get no such allowance, or they would explain
/// anything.
double rounding_residual(int degree, std::span<const Vec3> points, Rounding errors);

}  // namespace tdesign
