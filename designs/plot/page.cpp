#include "tdesign/designs/plot/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "tdesign/designs/plot/svg.hpp"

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

// Dots go straight into the canvas's pixels, which keeps a million of them fluid without WebGL.
constexpr std::string_view script = R"(
const canvas = document.getElementById("globe"), context = canvas.getContext("2d");
const text = atob(document.getElementById("points").textContent);
const xyz = new Int16Array(text.length / 2);
for (let i = 0; i < xyz.length; i++) xyz[i] = text.charCodeAt(2 * i) << 8 | text.charCodeAt(2 * i + 1);
const widths = document.getElementById("widths").textContent;
const count = xyz.length / 3, size = canvas.width, half = size / 2;
const blue = [0, 114, 178], red = [213, 94, 0];
let azimuth = 0.45, elevation = 0.42, zoom = 1, pending = false, grip = null;

function draw() {
  pending = false;
  const radius = 0.94 * half * zoom, scale = radius / 32767;
  const ca = Math.cos(azimuth), sa = Math.sin(azimuth);
  const ce = Math.cos(elevation), se = Math.sin(elevation);
  context.fillStyle = "white";
  context.fillRect(0, 0, size, size);
  context.beginPath();
  context.arc(half, half, radius, 0, 2 * Math.PI);
  context.fillStyle = "#f3f7fb";
  context.fill();
  context.strokeStyle = "#9aa5b1";
  context.stroke();
  const dot = Math.min(12, 0.17 * radius * Math.sqrt(4 * Math.PI / count));
  const image = dot < 2.5 ? context.getImageData(0, 0, size, size) : null;
  const side = Math.max(1, Math.round(1.8 * dot)), ink = Math.min(1, 0.15 + 3 * dot * dot);
  for (const near of count <= 500 ? [false, true] : [true]) {
    for (let i = 0; i < xyz.length; i += 3) {
      const out = ca * xyz[i] + sa * xyz[i + 1];
      if ((ce * out + se * xyz[i + 2] >= 0) !== near) continue;
      const x = half + scale * (ca * xyz[i + 1] - sa * xyz[i]);
      const y = half - scale * (ce * xyz[i + 2] - se * out);
      if (x < 0 || y < 0 || x >= size - side || y >= size - side) continue;
      const code = widths ? widths.charCodeAt(i / 3) : 74, negative = code > 90;
      const width = (code & 31) / 10, colour = negative ? red : blue;
      if (!image) {
        context.fillStyle = !near ? "#cfe0ee" : negative ? "#d55e00" : "#0072b2";
        context.beginPath();
        context.arc(x, y, dot * width, 0, 2 * Math.PI);
        context.fill();
        continue;
      }
      const pixels = image.data;
      for (let k = 0; k < side * side; k++) {
        const at = 4 * (((y | 0) + (k / side | 0)) * size + (x | 0) + k % side);
        const depth = Math.min(1, ink * width * width);
        for (let c = 0; c < 3; c++) pixels[at + c] -= depth * (pixels[at + c] - colour[c]);
      }
    }
  }
  if (image) context.putImageData(image, 0, 0);
}

function move(right, down, magnify) {
  azimuth -= right / zoom;
  elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + down / zoom));
  zoom = Math.max(1, Math.min(40, zoom * magnify));
  if (!pending) setTimeout(draw);
  pending = true;
}

canvas.addEventListener("pointerdown", event => { grip = event; });
addEventListener("pointerup", () => { grip = null; });
addEventListener("pointercancel", () => { grip = null; });
addEventListener("pointermove", event => {
  if (!grip) return;
  const unit = 2.1 / canvas.clientWidth;
  move(unit * (event.clientX - grip.clientX), unit * (event.clientY - grip.clientY), 1);
  grip = event;
});
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  move(0, 0, event.deltaY < 0 ? 1.2 : 1 / 1.2);
}, { passive: false });
canvas.addEventListener("keydown", event => {
  const step = { ArrowLeft: [-0.1, 0, 1], ArrowRight: [0.1, 0, 1], ArrowUp: [0, -0.1, 1],
                 ArrowDown: [0, 0.1, 1], "+": [0, 0, 1.2], "-": [0, 0, 1 / 1.2] }[event.key];
  if (!step) return;
  event.preventDefault();
  move(...step);
});
draw();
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
<script>{6}</script>
</body>
</html>
)",
                     escape_markup(title), style, escape_markup(summary),
                     stride > 1 ? fmt::format(" It shows one point in {}.", stride) : "", figures,
                     packed(points, stride), script, packed_widths(weights, stride));
}

}  // namespace tdesign
