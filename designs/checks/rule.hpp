#pragma once

#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// Makes the design a rule. Its weights get a sum of 4 pi, and are left empty if they are equal.
void make_rule(Design& design, std::vector<double> weights);

/// Gives a result its report. For a rule, Report::weighted is filled even if the weights have come
/// out equal, as those of the regular polyhedra do.
void verify_result(Design& design, VerifyOptions options);

/// The findings that a result stands or falls by: a rule's weighted ones, or else the design's.
struct Standing {
  explicit Standing(const Report& report)
      : verdict(report.weighted ? report.weighted->verdict : report.verdict),
        residual(report.weighted ? report.weighted->residual : report.residual) {}

  Verdict verdict;
  double residual;
};

}  // namespace tdesign
