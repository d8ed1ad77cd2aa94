#pragma once

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// The one path from the numbers of any format to checked unit vectors. Throws InputError.
PointSet interpret(Table table, const ReadOptions& options);

}  // namespace tdesign
