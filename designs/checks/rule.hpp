#pragma once

#include <algorithm>

#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// Makes the design a rule. Its weights get a sum of 4 pi, and are left empty if they are equal.
void make_rule(Design& design, std::vector<double> weights);

/// Gives a result its report. For a rule, Report::weighted is filled even if the weights have come
/// out equal, as those of the regular polyhedra do.
void verify_result(Design& design, VerifyOptions options);

/// Whether a Report or a WeightedReport shows an exact set with small errors: the residual is
/// small, or rounding explains it, or it jumps after the degree. An exact set of a lower degree is
/// none.
template <class Findings>
bool is_nearly_exact(const Findings& found) {
  const auto beyond = std::span(found.residual_by_degree).subspan(found.degree);
  return found.verdict != Verdict::not_a_design ||
         (found.residual < 0.1 &&
          (found.explained_by_rounding() == true ||
           std::ranges::any_of(beyond, [&](double share) { return share > 10 * found.residual; })));
}

/// The findings that a result stands or falls by: a rule's weighted ones, or else the design's.
struct Standing {
  explicit Standing(const Report& report)
      : verdict(report.weighted ? report.weighted->verdict : report.verdict),
        residual(report.weighted ? report.weighted->residual : report.residual) {}

  Verdict verdict;
  double residual;
};

}  // namespace tdesign
