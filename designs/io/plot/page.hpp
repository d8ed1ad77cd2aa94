#pragma once

#include <span>
#include <string>

#include "tdesign/harmonics/vec3.hpp"

namespace tdesign {

/// An offline HTML page with a globe that turns and zooms, above `figures`, which is SVG.
std::string html_page(std::span<const Vec3> points, std::span<const double> weights,
                      const std::string& title, const std::string& summary,
                      const std::string& figures);

}  // namespace tdesign
