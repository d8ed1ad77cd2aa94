#include "tdesign/designs/io/plot/maps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numbers>
#include <optional>
#include <vector>

namespace tdesign {
namespace {

constexpr double pi = std::numbers::pi;
constexpr std::size_t most_dots = 12'000, close_up_dots = 2500;
constexpr double caption = 26;

/// On a unit disc, with y upwards.
struct Spot {
  double x, y;
};
using Projection = std::function<std::optional<Spot>(Vec3)>;

/// The ellipse on the page that the unit disc is stretched to.
struct Outline {
  double x, y, rx, ry;

  std::string at(Spot s) const { return fmt::format("{:.1f} {:.1f}", x + rx * s.x, y - ry * s.y); }

  std::string ellipse(std::string_view style) const {
    return fmt::format("<ellipse cx=\"{}\" cy=\"{}\" rx=\"{}\" ry=\"{}\" {}/>\n", x, y, rx, ry,
                       style);
  }
  std::string ground() const { return ellipse(R"(fill="#f3f7fb" stroke="#9aa5b1")"); }
};

Spot mollweide(Vec3 p) {
  // Newton's method on a + sin a = pi z, where a is twice the auxiliary angle.
  const double z = std::min(std::abs(p.z), 1.0);
  double a = z < 0.7 ? pi * z / 2 : pi - std::cbrt(6 * pi * (1 - z));
  for (int k = 0; k < 3 && a < 3.14; ++k) a -= (a + std::sin(a) - pi * z) / (1 + std::cos(a));
  return {azimuth(p) / pi * std::cos(a / 2), std::copysign(std::sin(a / 2), p.z)};
}

std::string graticule(const Outline& outline, const Projection& project) {
  std::string path;
  const auto trace = [&](const std::function<Vec3(double)>& curve) {
    bool drawing = false;
    for (int k = 0; k <= 90; ++k) {
      const auto spot = project(curve(k / 90.0));
      if (spot) path.append(drawing ? "L" : "M").append(outline.at(*spot));
      drawing = spot.has_value();
    }
  };
  for (int k = 1; k < 6; ++k)
    trace([&](double s) { return from_angles(k * pi / 6, (2 * s - 1) * 3.1415); });
  for (int k = -5; k <= 6; ++k)
    trace([&](double s) { return from_angles(1e-9 + s * 3.1415926, k * pi / 6); });
  return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#cbd5df\" stroke-width=\"0.6\"/>\n",
                     path);
}

/// `share` is the number of points that would fill the outline at their density.
std::string dots(std::span<const Vec3> points, std::span<const double> weights, double share,
                 const Outline& outline, const Projection& project) {
  constexpr double steps = 20;  // Dots come in so many widths, up to that of the mean weight.
  std::map<std::pair<bool, long>, std::string> paths;
  std::size_t count = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto spot = project(points[i]);
    if (!spot || ++count > most_dots) continue;
    const double weight = weights.empty() ? 1 : weights[i];
    const long width = std::lround(steps * std::clamp(std::sqrt(std::abs(weight)), 0.25, 2.5));
    paths[{weight < 0, width}].append("M").append(outline.at(*spot)).append("h.01");
  }
  const double size = std::clamp(0.42 * std::sqrt(pi * outline.rx * outline.ry / share), 1.2, 9.0);
  std::string svg;
  for (const auto& [kind, path] : paths) {
    svg += fmt::format(
        "<path d=\"{}\" stroke=\"{}\" stroke-width=\"{:.2f}\" stroke-linecap=\"round\"/>\n", path,
        kind.first ? "#d55e00" : "#0072b2", size * static_cast<double>(kind.second) / steps);
  }
  return svg;
}

/// Equal squares of an equal-area map have equal areas on the sphere.
std::string density(std::span<const Vec3> points, std::span<const double> weights,
                    const Outline& outline) {
  const int rows = std::clamp(static_cast<int>(std::sqrt(static_cast<double>(points.size()) / 300)),
                              8, 40),
            columns = 2 * rows;
  const auto cell_of = [&](Spot s) {
    return std::min(static_cast<int>((1 - s.y) / 2 * rows), rows - 1) * columns +
           std::min(static_cast<int>((1 + s.x) / 2 * columns), columns - 1);
  };
  std::vector<double> found(static_cast<std::size_t>(rows) * columns), area(found);
  for (std::size_t i = 0; i < points.size(); ++i)
    found[cell_of(mollweide(points[i]))] += weights.empty() ? 1 : weights[i];
  const int fine = 32 * rows;
  for (int k = 0; k < fine * fine; ++k) {
    const int i = k % fine, j = k / fine;
    const Spot s{(2 * i + 1.0) / fine - 1, (2 * j + 1.0) / fine - 1};
    if (s.x * s.x + s.y * s.y <= 1) area[cell_of(s)] += 4 / (pi * fine * fine);
  }
  std::string svg =
      "<clipPath id=\"map\">" + outline.ellipse("") +
      "</clipPath>\n<g clip-path=\"url(#map)\" fill=\"#0072b2\" shape-rendering=\"crispEdges\">\n";
  const double side = 2 * outline.ry / rows;
  for (int cell = 0; cell < rows * columns; ++cell) {
    if (area[cell] == 0) continue;
    // Slivers at the rim expect few points; the added ten keep them from flickering.
    const double ratio =
        (found[cell] + 10) / (area[cell] * static_cast<double>(points.size()) + 10);
    const int column = cell % columns, row = cell / columns;
    svg += fmt::format(
        "<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" opacity=\"{:.2f}\"/>\n",
        outline.x - outline.rx + column * side, outline.y - outline.ry + row * side, side, side,
        std::clamp(ratio / 2, 0.0, 1.0));
  }
  return svg + "</g>\n";
}

std::string heading(const Box& box, const std::string& text) {
  return svg_text(box.x + box.width / 2, box.y + 14, text,
                  R"(font-weight="bold" text-anchor="middle")");
}

}  // namespace

std::string draw_globe(std::span<const Vec3> points, std::span<const double> weights,
                       const Box& box) {
  const double radius = std::min(box.width, box.height - caption) / 2 - 6;
  const Outline outline{box.x + box.width / 2, box.y + caption + radius, radius, radius};
  const bool close_up = points.size() > most_dots;
  const Vec3 centre = close_up ? points[0] : from_angles(1.15, 0.45);
  double rim = 0;  // The cosine of the angle to the edge of the view.
  if (close_up) {
    std::vector<double> cosines;
    cosines.reserve(points.size());
    for (const Vec3 p : points) cosines.push_back(dot(p, centre));
    std::nth_element(cosines.begin(), cosines.begin() + close_up_dots, cosines.end(),
                     std::greater{});
    rim = std::clamp(cosines[close_up_dots], 0.0, 1 - 1e-12);
  }
  const double reach = std::sqrt(1 - rim * rim);
  const TangentFrame frame = tangent_frame(centre);
  const Projection project = [&](Vec3 p) -> std::optional<Spot> {
    if (dot(p, centre) < rim) return std::nullopt;
    return Spot{dot(p, frame.u) / reach, dot(p, frame.v) / reach};
  };
  const std::string title = close_up ? fmt::format("Close-up: within {:.2g}° of the first point",
                                                   std::acos(rim) * 180 / pi)
                                     : "Globe";
  return heading(box, title) + outline.ground() + (close_up ? "" : graticule(outline, project)) +
         dots(points, weights, close_up ? close_up_dots : static_cast<double>(points.size()) / 2,
              outline, project);
}

std::string draw_map(std::span<const Vec3> points, std::span<const double> weights,
                     const Box& box) {
  const double ry = std::min(box.width / 2, box.height - caption) / 2 - 6;
  const Outline outline{box.x + box.width / 2, box.y + caption + ry, 2 * ry, ry};
  const Projection project = mollweide;
  if (points.size() > most_dots) {
    return heading(box, std::string(weights.empty() ? "Density" : "Weight") +
                            " on an equal-area map (white: none, full blue: twice the mean)") +
           outline.ground() + density(points, weights, outline) + graticule(outline, project);
  }
  return heading(box, weights.empty()
                          ? "Equal-area map"
                          : "Equal-area map (a dot's area is its weight; red is negative)") +
         outline.ground() + graticule(outline, project) +
         dots(points, weights, static_cast<double>(points.size()), outline, project);
}

}  // namespace tdesign
