// The shells of a diffusion table, which its b-values or the lengths of its vectors mark.
#pragma once

#include <span>
#include <string_view>

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// Whether a heading is "b", "bvals" or the like.
bool names_b_values(std::string_view heading);

/// Under such a heading, any that are not negative will do. Without a heading they must be a few
/// shells in s/mm^2, and may still be weights.
bool are_b_values(std::string_view heading, std::span<const double> values);

/// The b-value up to which a row is a measurement without a direction.
double least_b_value(std::span<const double> values);

std::vector<Shell> shells_by_b(std::span<const double> values);

/// None, unless the lengths above zero make several distinct shells of three or more, each to
/// within `allowance`.
std::vector<Shell> shells_by_length(std::span<const double> lengths, double allowance);

}  // namespace tdesign
