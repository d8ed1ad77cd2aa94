#include "proof_text.hpp"

#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/io/report/report_text.hpp"

namespace tdesign::cli {

std::string proof_text(const Proof& p, const Fields& extra) {
  if (!p.proved) return fmt::format("not proved: {}\n", p.reason) + extra_lines(extra);
  std::string text =
      fmt::format("proved: an exact {} {} {} distinct points lies within {} rad of these\n",
                  kind_of_set(p.degree, p.weighted), p.weighted ? "with" : "of", p.points,
                  bound_text(p.radius.value_or(0), true));
  if (p.weight_radius) {
    text +=
        report_line("weights", fmt::format("positive, and within {} of the mean weight from these",
                                           bound_text(*p.weight_radius, true)));
  }
  text += report_line("symmetry", symmetry_names(p.symmetry.value_or(Symmetry::none)));
  text += report_line("equations", fmt::format("{}, in {} unknowns", p.equations.value_or(0),
                                               p.unknowns.value_or(0)));
  if (p.sigma_bound) {
    text += report_line("bounds",
                        fmt::format("residual at most {}, sigma at least {}, curvature at most {}",
                                    bound_text(p.residual_bound.value_or(0), true),
                                    bound_text(*p.sigma_bound, false),
                                    bound_text(p.lipschitz_bound.value_or(0), true)));
  }
  return text + report_line("run", fmt::format("{:.3g} s", p.seconds)) + extra_lines(extra);
}

}  // namespace tdesign::cli
