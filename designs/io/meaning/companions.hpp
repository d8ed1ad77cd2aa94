// The arrays that go with the chosen points.
#pragma once

#include "tdesign/designs/io/meaning/readings.hpp"

namespace tdesign {

/// A column of weights or b-values for the oriented table of the chosen `points`, headed by its
/// array's name. Each other array that could hold weights is named in the table's warnings.
std::optional<Table> find_companion(const Inventory& arrays, const Choice& choice, Table& points);

}  // namespace tdesign
