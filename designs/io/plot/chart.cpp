#include "tdesign/designs/io/plot/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace tdesign {
namespace {

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                             "#e69f00", "#56b4e9", "#000000"};

struct Axis {
  double low = HUGE_VAL, high = -HUGE_VAL, step = 1;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }

  /// Chooses round ticks, at least `least_step` apart.
  void settle(double least_step, bool widen) {
    if (low > high) low = high = 0;
    if (low == high) high += 1;
    const double rough = std::max((high - low) / 7, least_step),
                 unit = std::pow(10, std::floor(std::log10(rough)));
    step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
    if (!widen) return;
    low = step * std::floor(low / step);
    high = step * std::ceil(high / step - 1e-9);
  }

  std::vector<double> ticks() const {
    std::vector<double> values;
    const double first = std::ceil(low / step - 1e-9);
    for (int k = 0; k < 20 && (first + k) * step <= high + 1e-9 * step; ++k)
      values.push_back((first + k) * step + 0.0);
    return values;
  }

  double fraction(double value) const { return (value - low) / (high - low); }
};

class Plotter {
 public:
  Plotter(const Chart& chart, const Box& box)
      : chart_(chart), box_(box), area_{box.x + 48, box.y + 26, box.width - 62, box.height - 66} {
    bool whole = true;
    for (const Series& series : chart.series) {
      for (std::size_t k = 0; k < series.x.size(); ++k) {
        if (!drawable(series, k)) continue;
        x_.include(series.x[k]);
        y_.include(level(series.y[k]));
        whole = whole && series.x[k] == std::floor(series.x[k]);
      }
    }
    x_.settle(whole ? 1 : 1e-9, false);
    y_.settle(chart.log_y ? 1 : 1e-9, true);
  }

  std::string draw() const {
    std::string svg =
        svg_text(area_.x, box_.y + 14, chart_.title, R"(font-weight="bold")") + axes();
    if (chart_.marker && *chart_.marker >= x_.low && *chart_.marker <= x_.high) {
      svg +=
          fmt::format("<path d=\"M{:.1f} {}v{}\" stroke=\"#7b8794\" stroke-dasharray=\"4 3\"/>\n",
                      across(*chart_.marker), area_.y, area_.height);
    }
    for (std::size_t s = 0; s < chart_.series.size(); ++s)
      svg += line(chart_.series[s], colours[s % colours.size()]);
    return chart_.series.size() > 1 ? svg + legend() : svg;
  }

 private:
  static bool drawable(const Series& series, std::size_t k) {
    return std::abs(series.x[k]) < 1e15 && std::abs(series.y[k]) < 1e300;
  }
  double level(double y) const { return chart_.log_y ? std::log10(std::max(y, chart_.floor)) : y; }
  double across(double x) const { return area_.x + area_.width * x_.fraction(x); }
  double down(double height) const { return area_.y + area_.height * (1 - y_.fraction(height)); }

  std::string axes() const {
    constexpr auto centred = R"(text-anchor="middle" fill="#52606d")";
    std::string svg;
    for (const double tick : y_.ticks()) {
      svg += fmt::format("<path d=\"M{} {:.1f}h{}\" stroke=\"#e4e7eb\"/>\n", area_.x, down(tick),
                         area_.width);
      const std::string label = chart_.log_y && tick != 0
                                    ? fmt::format("1e{:g}", tick)
                                    : fmt::format("{:g}", chart_.log_y ? 1 : tick);
      svg += svg_text(area_.x - 6, down(tick) + 4, label, R"(text-anchor="end" fill="#52606d")");
    }
    const double base = area_.y + area_.height;
    for (const double tick : x_.ticks()) {
      svg += fmt::format("<path d=\"M{:.1f} {}v4\" stroke=\"#9aa5b1\"/>\n", across(tick), base);
      svg += svg_text(across(tick), base + 17, fmt::format("{:g}", tick), centred);
    }
    return svg + svg_text(area_.x + area_.width / 2, base + 34, chart_.x_label, centred);
  }

  std::string line(const Series& series, const char* colour) const {
    std::string points, dots;
    for (std::size_t k = 0; k < series.x.size();) {
      // All the samples of one pixel column: their first, extremes and last.
      std::vector<double> heights;
      const double x = across(series.x[k]);
      do {
        if (drawable(series, k)) heights.push_back(down(level(series.y[k])));
        ++k;
      } while (k < series.x.size() && std::abs(across(series.x[k]) - x) < 0.5);
      if (heights.size() > 4)
        heights = {heights.front(), std::ranges::min(heights), std::ranges::max(heights),
                   heights.back()};
      for (const double y : heights) {
        points += fmt::format("{:.1f},{:.1f} ", x, y);
        if (series.x.size() <= 64 && chart_.series.size() == 1)
          dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.2"/>)", x, y);
      }
    }
    return fmt::format(
        "<polyline points=\"{0}\" fill=\"none\" stroke=\"{1}\" stroke-width=\"1.4\" "
        "stroke-linejoin=\"round\"/>\n<g fill=\"{1}\">{2}</g>\n",
        points, colour, dots);
  }

  /// In the corner that falling (logarithmic) or rising curves leave free.
  std::string legend() const {
    const double height = 15.0 * static_cast<double>(chart_.series.size()) + 6,
                 x = area_.x + area_.width - 96;
    double y = chart_.log_y ? area_.y + 2 : area_.y + area_.height - height - 2;
    std::string svg = fmt::format(
        "<rect x=\"{}\" y=\"{}\" width=\"96\" height=\"{}\" fill=\"white\" opacity=\"0.85\"/>\n", x,
        y, height);
    for (std::size_t s = 0; s < chart_.series.size(); ++s) {
      y += 15;
      svg += fmt::format("<path d=\"M{} {}h16\" stroke=\"{}\" stroke-width=\"2.5\"/>\n", x + 5,
                         y - 4, colours[s % colours.size()]);
      svg += svg_text(x + 26, y, chart_.series[s].name);
    }
    return svg;
  }

  const Chart& chart_;
  Box box_, area_;
  Axis x_, y_;
};

}  // namespace

std::string draw_chart(const Chart& chart, const Box& box) { return Plotter(chart, box).draw(); }

}  // namespace tdesign
