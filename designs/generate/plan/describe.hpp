// A recipe in words.
#pragma once

#include "tdesign/designs/generate/plan/recipe.hpp"

namespace tdesign {

/// Such as "start, solve, even_out".
std::string names_of_stages(const Recipe& recipe);

/// A sentence for each stage.
std::vector<std::string> describe(const Request& request, const Recipe& recipe);

}  // namespace tdesign
