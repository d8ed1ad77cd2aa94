#pragma once

#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// Makes the design a rule. Its weights get a sum of 4 pi, and are left empty if they are equal.
void make_rule(Design& design, std::vector<double> weights);

/// Gives a result its report. For a rule, Report::weighted is filled even if the weights have come
/// out equal, as those of the regular polyhedra do.
void verify_result(Design& design, VerifyOptions options);

}  // namespace tdesign
