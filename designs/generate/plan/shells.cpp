#include "tdesign/designs/generate/plan/shells.hpp"

#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/verify/spectrum.hpp"

namespace tdesign {
namespace {

/// The degree to which the points are nearly a design, or 0. That is the highest degree whose
/// residual is small and jumps tenfold at the next. A lower one may jump too, since rounding can
/// keep a symmetry that makes it exact.
int near_degree(std::span<const Vec3> points) {
  const int top = std::min(highest_degree(points.size()), max_degree);
  const std::vector<double> shares = Spectrum(points, top + 1, one_process()).by_degree();
  int found = 0;
  for (int degree = 1; degree <= top; ++degree) {
    const double residual = residual_up_to(shares, degree);
    if (residual < 0.1 && shares[degree] > 10 * residual) found = degree;
  }
  return found;
}

}  // namespace

std::string about(const Shell& shell) {
  return fmt::format("{}{}: ", shell.b || shell.length ? "the shell with " : "",
                     shell_name(shell.b, shell.length, shell.label));
}

std::vector<Shell> lasting_shells(const GenerateOptions& o) {
  const bool marked = !ShellMarks(o.start_shells, o.start_points.size()).values.empty();
  return marked && o.keep.empty() && o.resume.empty() ? o.start_shells : std::vector<Shell>();
}

std::vector<GenerateOptions> options_by_shell(const GenerateOptions& o,
                                              std::vector<std::string>& warnings) {
  if (!o.resume.empty() || ShellMarks(o.start_shells, o.start_points.size()).values.empty())
    return {};
  if (!o.keep.empty()) {
    if (!o.label)
      warnings.push_back(spelled(
          "the start's b-values or labels are dropped, since the points of `--keep` have none"));
    return {};
  }
  if (o.start_shells.size() < 2) return {};
  if (o.weighted || !o.checkpoint.empty()) {
    warnings.push_back(message("the shells are refined as one set, because of {}",
                               spelled(o.weighted ? "`--weighted`" : "`--checkpoint`")));
    return {};
  }
  std::vector<GenerateOptions> parts;
  bool each_is_near = true;
  for (const Shell& shell : o.start_shells) {
    GenerateOptions& part = parts.emplace_back(o);
    part.start_points = members_of(shell, o.start_points);
    part.start_shells.clear();
    part.points.reset();
    if (o.time_limit) part.time_limit = *o.time_limit / static_cast<double>(o.start_shells.size());
    if (!part.min_sigma) part.sigma = SigmaMode::skip;
    const int own = near_degree(part.start_points);
    each_is_near = each_is_near && own >= o.degree;
    part.degree = std::max(o.degree, own);
  }
  // Shells may be meant to complete each other, and labels may mark rings or layers.
  const Shell& first = o.start_shells.front();
  if (!each_is_near && (!(first.b || first.length) || near_degree(o.start_points) >= o.degree)) {
    parts.clear();
    warnings.push_back(fmt::format(
        "the shells are refined as one set, since they are not each close to a {}-design",
        o.degree));
  }
  return parts;
}

}  // namespace tdesign
