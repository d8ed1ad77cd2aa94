// From one point of each orbit to the whole set, and back. The group has its usual orientation.
#pragma once

#include <span>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

struct Expansion {
  /// A row within the angle `tolerance` of a mirror or an axis is moved onto it.
  Expansion(Symmetry symmetry, std::span<const Vec3> rows, double tolerance);

  /// The first two rows that have one orbit, if any do.
  std::optional<std::pair<std::size_t, std::size_t>> repeated_orbit(double tolerance) const;

  Points points;                   ///< Orbit after orbit, each led by its row.
  std::vector<std::size_t> sizes;  ///< Of each.
  /// No point is further than this angle from the exact image of its row.
  double displacement = 0;
};

/// Each value as often as its orbit has points.
std::vector<double> for_each_point(std::span<const double> of_rows,
                                   std::span<const std::size_t> sizes);

/// Whether the rows' weights are those of whole orbits, or of their share in one part of the
/// sphere: they add up to 1 or 4 pi, or to that over the largest size, and as weights of points
/// they would not.
bool are_whole_weights(std::span<const double> of_rows, std::span<const std::size_t> sizes,
                       double tolerance);

/// The tolerance for rows whose coordinates were rounded by this standard deviation.
double snapping_angle(double coordinate_error);

/// One point of each orbit, with the orbit's whole weight. Under a group that contains d2h, no
/// coordinate is negative. The group is by default that of the run, or else the largest. Throws
/// InputError if the set lacks it.
Design one_of_each_orbit(const Design& design, std::optional<Symmetry> symmetry);

}  // namespace tdesign
