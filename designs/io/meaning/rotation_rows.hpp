// From a table to the rotations that the user says it holds.
#pragma once

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// Makes each row a rotation, by transposing or folding the table if need be. Throws InputError.
void orient_rotations(Table& table, RotationForm form);

/// For an oriented table. A further column holds weights, unless another array gives `weights`, and
/// a first one may count the rows. With `any_length`, quaternions need not be unit vectors.
PointSet rotation_set_of(const Table& table, std::optional<Table> weights, RotationForm form,
                         bool any_length);

}  // namespace tdesign
