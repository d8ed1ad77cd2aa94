#pragma once

#include "tdesign/designs/core/option.hpp"
#include "tdesign/designs/options.hpp"

namespace tdesign {

using GenerateOption = Option<GenerateOptions>;

/// All the options of generate() except the degree. The command line, Python, C, JavaScript, the
/// checkpoint and the manual's table take them from these rows.
std::span<const GenerateOption> generate_options();

}  // namespace tdesign
