#include <algorithm>
#include <cmath>

#include "experiments.hpp"
#include "tdesign/designs/io/files/output_file.hpp"

namespace tdesign::bench {

Chart performance_profile(const std::string& title, const std::vector<Measures>& measures) {
  const std::size_t problems = measures.front().values.size();
  std::vector<std::vector<double>> excess(measures.size());
  double widest = 1;
  for (std::size_t p = 0; p < problems; ++p) {
    // A gradient of exactly zero would put every other solver infinitely far behind.
    const auto floored = [&](const Measures& m) { return std::max(m.values[p], 1e-16); };
    const double best = floored(std::ranges::min(measures, {}, floored));
    for (std::size_t s = 0; s < measures.size(); ++s) {
      if (!std::isfinite(measures[s].values[p])) continue;
      excess[s].push_back(std::log2(floored(measures[s]) / best));
      widest = std::max(widest, excess[s].back());
    }
  }
  Chart chart{.title = title, .x_label = "log2 of the factor from the best", .log_y = false};
  for (std::size_t s = 0; s < measures.size(); ++s) {
    std::ranges::sort(excess[s]);
    Series steps{measures[s].solver, {0}, {0}};
    for (const double factor : excess[s]) {
      const double before = steps.y.back();
      steps.x.insert(steps.x.end(), {factor, factor});
      steps.y.insert(steps.y.end(), {before, before + 1 / static_cast<double>(problems)});
    }
    steps.x.push_back(1.05 * widest);
    steps.y.push_back(steps.y.back());
    chart.series.push_back(std::move(steps));
  }
  return chart;
}

void save(const std::filesystem::path& path, const std::string& text) {
  OutputFile file(path, true);
  file.append(text);
  file.commit();
}

void save_charts(const std::filesystem::path& path, const std::vector<Chart>& charts) {
  const double each = 1100.0 / static_cast<double>(charts.size());
  std::string body;
  for (std::size_t k = 0; k < charts.size(); ++k)
    body += draw_chart(charts[k], {static_cast<double>(k) * each, 8, each - 10, 330});
  save(path, svg_document(1100, 345, path.stem().string(), body));
}

}  // namespace tdesign::bench
