#include "tdesign/designs/io/report/report_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/verify/judge.hpp"

namespace tdesign {
namespace {

std::string size_text(const Report& r) {
  return fmt::format("{} {}{}", r.points, r.rotation_group ? "rotation" : "point",
                     r.points == 1 ? "" : "s");
}

std::string headline(const Report& r) {
  const std::string size = size_text(r),
                    design = r.rotation_group
                                 ? fmt::format("{}-design on {}", r.degree, *r.rotation_group)
                                 : fmt::format("spherical {}-design", r.degree);
  switch (r.verdict) {
    case Verdict::design:
      return r.weighted
                 ? fmt::format("exact weighted rule: {} integrate up to degree {}", size, r.degree)
                 : fmt::format("design: {} form a {}", size, design);
    case Verdict::approximate:
      return r.weighted ? fmt::format("approximate weighted rule: {}, nearly exact to degree {}",
                                      size, r.degree)
                        : fmt::format("approximate: {}, close to a {}", size, design);
    case Verdict::not_a_design: break;
  }
  return (r.weighted ? "not an exact weighted rule: " : "not a design: ") +
         trivial_degree(r).value_or(fmt::format("{}, tested at degree {}", size, r.degree));
}

/// In at most four runs up to the degree, then singly.
std::string by_degree(const Report& r) {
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

/// For a set that is not exact, where the error lies and what may have caused it.
std::string cause_lines(const Report& r) {
  std::string text = r.strength ? report_line("by degree", by_degree(r)) : "";
  if (const auto explained = r.explained_by_rounding()) {
    text += report_line(
        "digits",
        fmt::format("the file's precision {} the residual (rounding gives about {:.0e})",
                    *explained ? "explains" : "does not explain", r.rounding_residual.value_or(0)));
  }
  if (r.distance)
    text +=
        report_line("distance", fmt::format("about {:.0e} rad from an exact design", *r.distance));
  return text;
}

std::string residual_lines(const Report& r) {
  if (trivial_degree(r))
    return report_line(
        "advice",
        message("the set may be damaged or misread; `-t {}` accepts that degree", r.degree));
  std::string text;
  if (const auto& found = r.explained_by_symmetry; found && found->is_trivial()) {
    text += report_line(
        "symmetry", fmt::format("{} symmetry alone gives degree {}; so many could reach about {}",
                                found->symmetry, found->degree, found->reachable_degree));
  }
  text += report_line("residual", fmt::format("{:.2e} (A = {:.2e}; tolerance {:g})", r.residual,
                                              r.residual * r.residual, r.tolerance));
  if (r.strength && r.strength != r.degree)
    text += report_line("strength",
                        fmt::format("{}, the highest degree within that tolerance", *r.strength));
  return r.verdict == Verdict::design ? text : text + cause_lines(r);
}

std::string weights_line(const WeightedReport& w) {
  return report_line(
      "weights", fmt::format("sum {:.9g}; from {:.3g} to {:.3g} of the mean; {} negative", w.sum,
                             w.min, w.max, w.negative > 0 ? std::to_string(w.negative) : "none"));
}

/// The paper's test adds nothing to the verdict on a set that is far from a design.
std::string sigma_lines(const Report& r) {
  if (r.verdict == Verdict::not_a_design || r.sigma_status == SigmaStatus::skipped) return "";
  if (!r.sigma_min)
    return report_line(
        "sigma_min",
        spelled("not resolved; `--sigma full` computes it, and `--start extremal` makes it large"));
  std::string text = report_line(
      "sigma_min", fmt::format("{:.7g} ({})", *r.sigma_min, sigma_status_names(r.sigma_status)));
  if (r.certificate == Certificate::not_applicable) return text;
  return text + report_line("certificate",
                            r.certificate == Certificate::holds
                                ? fmt::format("holds: the gradient bounds the residual by {:.1e}",
                                              r.certified_residual.value_or(0))
                            : r.sigma_min == 0
                                ? "fails: the basis matrix is singular"
                                : "fails: the gradient is too large to bound the residual");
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

std::string angle_text(double angle) {
  return fmt::format("{:.4g} rad ({:.3g} deg)", angle, angle * 180 / std::numbers::pi);
}

std::string geometry_lines(const Geometry& g) {
  std::string text =
      g.separation
          ? report_line("separation", angle_text(*g.separation) + " between the closest two")
          : "";
  text +=
      report_line("covering", angle_text(g.covering_radius) + ", the radius of the largest gap");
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
  if (run.largest_move)
    text += report_line("moved", "at most " + angle_text(*run.largest_move) + " from the start");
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
  std::string text = headline(r) + "\n" + residual_lines(r) +
                     (r.weighted ? weights_line(*r.weighted) : "") + sigma_lines(r);
  if (r.advice) text += report_line("advice", *r.advice);
  for (const ShellReport& shell : r.shells) text += shell_line(shell);
  if (r.point_group.value_or("none") != "none")
    text += report_line("point group", r.point_group.value_or(""));
  if (r.geometry) text += geometry_lines(*r.geometry);
  if (design.run) text += run_lines(*design.run);
  return text + extra_lines(extra);
}

}  // namespace tdesign
