// From one point of each orbit to the whole set, and back. The group has its usual orientation.
#pragma once

#include <span>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

struct Expansion {
  /// A row within the angle `tolerance` of a mirror or an axis is moved onto it.
  Expansion(Symmetry symmetry, std::span<const Vec3> rows, double tolerance);

  /// The rows, and then their antipodes. It leaves `sizes` empty.
  explicit Expansion(std::span<const Vec3> rows);

  /// The first two rows that have one orbit, if any do.
  std::optional<std::pair<std::size_t, std::size_t>> repeated_orbit(double tolerance) const;

  Points points;                   ///< Orbit after orbit, each led by its row.
  std::vector<std::size_t> sizes;  ///< The number of points in each orbit.
  std::vector<std::size_t> row_of_point;
  /// No point is further than this angle from the exact image of its row.
  double displacement = 0;
  /// The row that comes nearest to a mirror or an axis without lying on it, and that distance.
  std::size_t nearest_row = 0;
  double nearest_miss = HUGE_VAL;
};

/// Turns shells of rows into the shells of all their images.
void add_images_to_shells(const OrbitRows& rows, std::vector<Shell>& shells);

/// Each row that repeats an earlier one of its shell, after that one. The points after the first
/// `rows` are their antipodes.
std::vector<std::pair<std::size_t, std::size_t>> repeated_rows(std::span<const Vec3> points,
                                                               std::size_t rows,
                                                               std::span<const Shell> shells);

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

/// One point of each orbit, with the orbit's whole weight, and the group's name in `rows`. They are
/// the design's own rows if it has them for this group. Otherwise the group is by default that of
/// the run, or else the largest, and under one that contains d2h no coordinate is negative. Throws
/// InputError if the set lacks the group.
Design one_of_each_orbit(const Design& design, std::optional<Symmetry> symmetry);

}  // namespace tdesign
