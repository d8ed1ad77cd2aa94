// The arrangements that give a number of points.
#pragma once

#include <cmath>

#include "tdesign/designs/symmetry/arrangement.hpp"

namespace tdesign {

/// What all the arrangements of a request have in common.
struct Pattern {
  Symmetry symmetry = Symmetry::none;
  bool weighted = false;
  bool off_mirrors = false;  ///< Whether the points must stay off the mirrors and the axes.
  Kept kept;
};

/// The ways to put further orbits on the axes and mirrors that are worth trying in a set of about
/// this many points. They have no general orbits yet. Where there are very many, they are a sample.
std::vector<Arrangement> short_orbit_choices(const Pattern& pattern, double points);

/// From 1 down to near 0: the chance that the orbits on mirrors have room enough there.
double room_on_mirrors(const Arrangement& arrangement);

/// The arrangements of exactly `points` points, with the best for an even spread first. There are
/// none only if the orbits' sizes cannot add up to that.
std::vector<Arrangement> arrangements_of(const Pattern& pattern, std::size_t points);

/// The first count from `points` up whose axes allow this mesh ratio, or else the first of all.
std::size_t count_for_spread(const Pattern& pattern, std::size_t points, double mesh_ratio);

/// The nearest count from `points` in `direction` (1 or -1) that the group can give; 0 if none.
std::size_t nearest_count(const Pattern& pattern, std::size_t points, int direction);

/// The first count from `points` up at which a design or rule is found with ease: it has unknowns
/// to spare, and room round its axis.
std::size_t roomy_count(const Pattern& pattern, int degree, std::size_t points,
                        double mesh_ratio = HUGE_VAL);

/// The N of a design, unless another is asked for: a roomy count from (t+1)^2 up.
std::size_t usual_count(const Pattern& pattern, int degree, double mesh_ratio);

}  // namespace tdesign
