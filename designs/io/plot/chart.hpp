#pragma once

#include <optional>
#include <vector>

#include "tdesign/designs/io/plot/svg.hpp"

namespace tdesign {

struct Series {
  std::string name;  ///< Shown in a legend if there are several series.
  std::vector<double> x, y;
};

/// A line chart. On a logarithmic axis, values below `floor` are drawn at it.
struct Chart {
  std::string title, x_label;
  std::vector<Series> series;
  bool log_y = true;
  double floor = 1e-18;
  std::optional<double> marker;  ///< An x to mark with a dashed line.
};

/// SVG elements that fill `box`. Long series are thinned to the extremes of each pixel column.
std::string draw_chart(const Chart& chart, const Box& box);

}  // namespace tdesign
