#include "tdesign/designs/io/text/report_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/base/shell_marks.hpp"

namespace tdesign {
namespace {

std::string size_text(const Report& r) {
  return fmt::format("{} {}{}", r.points, r.rotation_group ? "rotation" : "point",
                     r.points == 1 ? "" : "s");
}

std::string headline(const Report& r) {
  const std::string design = r.rotation_group
                                 ? fmt::format("{}-design on {}", r.degree, *r.rotation_group)
                                 : fmt::format("spherical {}-design", r.degree);
  if (r.verdict == Verdict::design)
    return fmt::format("design: {} form a {}\n", size_text(r), design);
  if (r.verdict == Verdict::approximate)
    return fmt::format("approximate: {}, close to a {}\n", size_text(r), design);
  return fmt::format("not a design: {}, tested at degree {}\n", size_text(r), r.degree);
}

/// In at most four runs up to the degree, then singly.
template <class Findings>
std::string by_degree(const Findings& r) {
  const auto& shares = r.residual_by_degree;
  const std::size_t degree = r.degree, span = (degree + 3) / 4;
  std::string text;
  for (std::size_t first = 1; first <= std::min(shares.size(), degree + 2);) {
    const std::size_t last = first > degree ? first : std::min(degree, first + span - 1);
    double sum = 0;
    for (std::size_t l = first; l <= last; ++l) sum = std::hypot(sum, shares[l - 1]);
    text += fmt::format("{}{}{}: {:.1e}", first > 1 ? ",  " : "", first,
                        last > first ? fmt::format("-{}", last) : "", sum);
    first = last + 1;
  }
  return text;
}

template <class Findings>
std::string residual_lines(const Findings& r, double tolerance) {
  std::string text;
  if (const auto& found = r.explained_by_symmetry) {
    text += report_line("symmetry",
                        fmt::format("{} symmetry alone gives degree {}; so many points could "
                                    "reach about {}",
                                    found->symmetry, found->degree, found->reachable_degree));
  }
  text += report_line("residual", fmt::format("{:.2e} (A = {:.2e}; tolerance {:g})", r.residual,
                                              r.residual * r.residual, tolerance));
  if (r.strength) {
    text += report_line("strength",
                        fmt::format("{}, the highest degree within that tolerance", *r.strength));
    text += report_line("by degree", by_degree(r));
  }
  if (const auto explained = r.explained_by_rounding()) {
    text += report_line(
        "digits",
        fmt::format("the file's precision {} the residual (rounding gives about {:.0e})",
                    *explained ? "explains" : "does not explain", r.rounding_residual.value_or(0)));
  }
  return text;
}

std::string weighted_lines(const WeightedReport& w, const Report& r) {
  const char* finding = w.verdict == Verdict::design
                            ? "exact weighted rule: {} integrate up to degree {}\n"
                        : w.verdict == Verdict::approximate
                            ? "approximate weighted rule: {}, nearly exact to degree {}\n"
                            : "not an exact weighted rule: {}, tested at degree {}\n";
  return fmt::format(fmt::runtime(finding), size_text(r), w.degree) +
         residual_lines(w, r.tolerance) +
         report_line(
             "weights",
             fmt::format("sum {:.9g}; from {:.3g} to {:.3g} of the mean; {} negative", w.sum, w.min,
                         w.max, w.negative > 0 ? std::to_string(w.negative) : "none"));
}

std::string certificate(const Report& r) {
  switch (r.certificate) {
    case Certificate::holds:
      return fmt::format("holds: the gradient bounds the residual by {:.1e}",
                         r.certified_residual.value_or(0));
    case Certificate::fails:
      return r.sigma_min == 0 ? "fails: the basis matrix is singular"
                              : "fails: the gradient is too large to bound the residual";
    case Certificate::not_applicable:
      return "not applicable below (t+1)^2 points; the verdict does not need it";
    case Certificate::unknown: break;
  }
  return spelled("unknown; `--sigma full` settles it, and the verdict does not need it");
}

std::string sigma_text(const Report& r, double sigma) {
  if (r.sigma_status != SigmaStatus::upper_bound)
    return fmt::format("{:.7g} ({})", sigma, sigma_status_names(r.sigma_status));
  return spelled("not resolved; `--start extremal` generates well-conditioned designs; at most ") +
         bound_text(sigma, true);
}

std::string equal_weight_lines(const Report& r) {
  std::string text = headline(r) + residual_lines(r, r.tolerance);
  if (r.distance)
    text +=
        report_line("distance", fmt::format("about {:.0e} rad from an exact design", *r.distance));
  if (r.sigma_min) text += report_line("sigma_min", sigma_text(r, *r.sigma_min));
  if (!r.rotation_group) text += report_line("certificate", certificate(r));
  return text;
}

std::string shell_line(const ShellReport& s) {
  const std::string finding = s.verdict == Verdict::design ? fmt::format("a {}-design", s.degree)
                              : s.verdict == Verdict::approximate || s.explained_by_rounding == true
                                  ? fmt::format("close to a {}-design", s.degree)
                                  : fmt::format("not a design at degree {}", s.degree);
  return report_line("shell", fmt::format("{}: {} point{}, {} (residual {:.1e})",
                                          shell_name(s.b, s.length, s.label), s.points,
                                          s.points == 1 ? "" : "s", finding, s.residual));
}

std::string geometry_lines(const Geometry& g) {
  const auto angle = [](double a) {
    return fmt::format("{:.4g} rad ({:.3g} deg)", a, a * 180 / std::numbers::pi);
  };
  std::string text =
      g.separation ? report_line("separation", angle(*g.separation) + " between the closest points")
                   : "";
  text += report_line("covering", angle(g.covering_radius) + ", the radius of the largest gap");
  if (g.mesh_ratio)
    text += report_line("mesh ratio", fmt::format("{:.4f} (lower is more even)", *g.mesh_ratio));
  if (g.duplicates > 0)
    text += report_line("duplicates", fmt::format("{} of the points repeat another", g.duplicates));
  return text;
}

std::string run_lines(const Run& run) {
  std::string text = report_line(
      "method",
      fmt::format("{} ({}, {} evaluator, {} start{})", run.method, run.solver, run.evaluator,
                  run.start, run.symmetry == "none" ? "" : ", " + run.symmetry + " symmetry"));
  return text +
         report_line("run",
                     fmt::format("{} iterations, {} evaluations{}, {:.3g} s; {}", run.iterations,
                                 run.evaluations,
                                 run.attempts > 1 ? fmt::format(", {} attempts", run.attempts) : "",
                                 run.seconds, run.stop_reason));
}

}  // namespace

std::string report_line(std::string_view label, const std::string& text) {
  return fmt::format("  {:<13}{}\n", label, text);
}

std::string extra_lines(const Fields& extra) {
  std::string text;
  for (const auto& [name, value] : extra) {
    if (const auto* words = std::get_if<std::string>(&value)) text += report_line(name, *words);
  }
  return text;
}

std::string bound_text(double bound, bool upper) {
  if (!(bound > 0)) return "0";
  const double unit = std::pow(10.0, std::floor(std::log10(bound)) - 1), digits = bound / unit;
  return fmt::format("{:.2g}", unit * (upper ? std::floor(digits * (1 + 1e-12)) + 1
                                             : std::ceil(digits * (1 - 1e-12)) - 1));
}

std::string report_text(const Design& design, const Fields& extra) {
  const Report& r = design.report;
  std::string text = r.weighted ? weighted_lines(*r.weighted, r) : "";
  if (!design.is_rule) text += (r.weighted ? "with equal weights, " : "") + equal_weight_lines(r);
  if (r.advice) text += report_line("advice", *r.advice);
  for (const ShellReport& shell : r.shells) text += shell_line(shell);
  if (r.point_group.value_or("none") != "none")
    text += report_line("point group", r.point_group.value_or(""));
  if (r.geometry) text += geometry_lines(*r.geometry);
  if (design.run) text += run_lines(*design.run);
  return text + extra_lines(extra);
}

}  // namespace tdesign
