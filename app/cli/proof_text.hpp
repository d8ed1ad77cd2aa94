#pragma once

#include "tdesign/designs/prove.hpp"

namespace tdesign::cli {

/// The report for people. Each `extra` field that holds text adds a line.
std::string proof_text(const Proof& proof, const Fields& extra);

}  // namespace tdesign::cli
