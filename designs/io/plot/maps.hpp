// Points on a globe and on a map. The size of the SVG is bounded for any number of points.
// `weights` are empty or have a mean of 1. They set a dot's area, and negative ones are red.
#pragma once

#include <span>

#include "tdesign/designs/io/plot/svg.hpp"
#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// The near side, in orthographic projection. A large set is shown as a close-up of all the points
/// around its first.
std::string draw_globe(std::span<const Vec3> points, std::span<const double> weights,
                       const Box& box);

/// Mollweide's equal-area projection. A large set is shown as its density.
std::string draw_map(std::span<const Vec3> points, std::span<const double> weights, const Box& box);

}  // namespace tdesign
