#include "tdesign/designs/plot.hpp"

#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/plot/chart.hpp"
#include "tdesign/designs/io/plot/maps.hpp"
#include "tdesign/designs/io/plot/page.hpp"

namespace tdesign {
namespace {

constexpr double page_width = 1000, chart_height = 250;

bool is_html(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) c |= 0x20;
  if (extension == ".html" || extension == ".htm") return true;
  if (extension == ".svg" || (extension.empty() && is_stream(path))) return false;
  throw InputError(path.string() + ": a plot's name must end in .svg or .html");
}

std::string summary_of(const Report& report) {
  const auto& w = report.weighted;
  std::string text = w ? fmt::format(
                             "{} points · weighted rule of degree {} · {} · residual {:.1e} · "
                             "weights {:.2f} to {:.2f} of the mean",
                             report.points, w->degree, weighted_verdict_names(w->verdict),
                             w->residual, w->min, w->max)
                       : fmt::format("{} points · degree {} · {} · residual {:.1e}", report.points,
                                     report.degree, verdict_names(report.verdict), report.residual);
  if (const auto ratio = report.geometry.value_or(Geometry{}).mesh_ratio)
    text += fmt::format(" · mesh ratio {:.2f}", *ratio);
  return text;
}

std::string charts(const Design& design, double top) {
  const Report& report = design.report;
  Series by_degree{.y = report.residual_by_degree}, history;
  for (std::size_t l = 1; l <= by_degree.y.size(); ++l)
    by_degree.x.push_back(static_cast<double>(l));
  for (const HistoryRow& row : design.history) {
    history.x.push_back(row.iteration);
    history.y.push_back(row.residual);
  }
  const double each = history.x.empty() ? page_width - 20 : page_width / 2 - 15;
  std::string svg = draw_chart({.title = "Residual by degree",
                                .x_label = "degree",
                                .series = {by_degree},
                                .marker = report.degree},
                               {10, top, each, chart_height});
  if (history.x.empty()) return svg;
  return svg +
         draw_chart(
             {.title = "Convergence of the residual", .x_label = "iteration", .series = {history}},
             {page_width / 2 + 5, top, each, chart_height});
}

}  // namespace

void check_plot_output(const std::filesystem::path& path, bool force) {
  is_html(path);
  check_writable(path, force);
}

void plot(const std::filesystem::path& path, const Design& design, const std::string& title,
          bool force) {
  const bool html = is_html(path);
  check_unit_vectors(design.points);
  if (!design.weights.empty()) check_weights(design.weights, design.points.size());
  const std::vector<double> weights = relative_weights(design.weights);
  OutputFile file(path, force);
  const std::string summary = summary_of(design.report);
  if (html) {
    const std::string figures =
        draw_map(design.points, weights, {100, 10, 800, 430}) + charts(design, 450);
    file.append(html_page(design.points, weights, title, summary,
                          svg_document(page_width, 710, title, figures)));
  } else {
    file.append(svg_document(page_width, 690, title,
                             svg_text(20, 30, title, R"(font-size="18" font-weight="bold")") +
                                 svg_text(20, 52, summary, R"(font-size="14" fill="#52606d")") +
                                 draw_globe(design.points, weights, {10, 72, 330, 350}) +
                                 draw_map(design.points, weights, {340, 72, 650, 350}) +
                                 charts(design, 430)));
  }
  file.commit();
}

}  // namespace tdesign
