// The verifier's report, for people.
#pragma once

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// Each `extra` field that holds text adds a line.
std::string report_text(const Design& design, const Fields& extra);

/// The pieces, for other reports of the same look.
std::string report_line(std::string_view label, const std::string& text);
std::string extra_lines(const Fields& extra);

/// A positive bound to two digits, rounded so that it still holds.
std::string bound_text(double bound, bool upper);

}  // namespace tdesign
