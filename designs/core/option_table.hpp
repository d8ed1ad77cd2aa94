#pragma once

#include "tdesign/designs/core/option.hpp"
#include "tdesign/designs/options.hpp"

namespace tdesign {

using GenerateOption = Option<GenerateOptions>;

/// The options of generate(), but for the degree. The command line, Python, C, JavaScript, the
/// checkpoint and the manual's table all come from these rows.
std::span<const GenerateOption> generate_options();

}  // namespace tdesign
