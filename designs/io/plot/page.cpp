#include "tdesign/designs/io/plot/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "tdesign/designs/io/plot/svg.hpp"

namespace tdesign {
namespace {

constexpr std::size_t most_points = 2'000'000;

constexpr std::string_view style = R"(
body { font: 15px Helvetica, Arial, sans-serif; color: #1f2933; background: white;
       max-width: 1000px; margin: 1.5em auto; padding: 0 1em; }
h1 { font-size: 1.3em; margin-bottom: 0.2em; overflow-wrap: anywhere; }
canvas { display: block; margin: auto; width: min(100%, 72vh); cursor: grab; touch-action: none; }
svg { width: 100%; height: auto; }
.hint { text-align: center; color: #52606d; font-size: 0.85em; }
)";

constexpr std::string_view globe_script =
#include "globe_script.inc"
    ;

/// Undoes packed() and packed_widths().
constexpr std::string_view script = R"(
const text = atob(document.getElementById("points").textContent);
const xyz = new Int16Array(text.length / 2);
for (let i = 0; i < xyz.length; i++) xyz[i] = text.charCodeAt(2 * i) << 8 | text.charCodeAt(2 * i + 1);
const weights = Array.from(document.getElementById("widths").textContent, letter =>
    (letter > "Z" ? -1 : 1) * ((letter.charCodeAt(0) & 31) / 10) ** 2);
new Globe(document.getElementById("globe")).show(xyz, 32767, weights);
)";

/// Three 16-bit coordinates make eight characters of base64.
std::string packed(std::span<const Vec3> points, std::size_t stride) {
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < points.size(); i += stride) {
    std::uint64_t bits = 0;
    for (const double c : {points[i].x, points[i].y, points[i].z})
      bits = bits << 16 | (std::lround(32767 * c) & 0xffff);
    for (int shift = 42; shift >= 0; shift -= 6) text += alphabet[bits >> shift & 63];
  }
  return text;
}

/// A letter for each dot: its place in the alphabet is the width in tenths, and a small one marks a
/// negative weight.
std::string packed_widths(std::span<const double> weights, std::size_t stride) {
  std::string text;
  for (std::size_t i = 0; i < weights.size(); i += stride) {
    const long tenths = std::lround(10 * std::clamp(std::sqrt(std::abs(weights[i])), 0.25, 2.5));
    text += static_cast<char>((weights[i] < 0 ? 'a' : 'A') + tenths - 1);
  }
  return text;
}

}  // namespace

std::string html_page(std::span<const Vec3> points, std::span<const double> weights,
                      const std::string& title, const std::string& summary,
                      const std::string& figures) {
  const std::size_t stride = (points.size() + most_points - 1) / most_points;
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
<p>{2}</p>
<canvas id="globe" width="1100" height="1100" tabindex="0" aria-label="The points on a globe"></canvas>
<p class="hint">Drag or use the arrow keys to turn the globe; scroll or press + and - to zoom.{3}</p>
{4}<script id="points" type="text/plain">{5}</script>
<script id="widths" type="text/plain">{7}</script>
<script type="module">{8}{6}</script>
</body>
</html>
)",
                     escape_markup(title), style, escape_markup(summary),
                     stride > 1 ? fmt::format(" It shows one point in {}.", stride) : "", figures,
                     packed(points, stride), script, packed_widths(weights, stride), globe_script);
}

}  // namespace tdesign
