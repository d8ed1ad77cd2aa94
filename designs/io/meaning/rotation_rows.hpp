// From a table to the rotations that the user says it holds.
#pragma once

#include "tdesign/designs/io/table/table.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

/// Makes each row a rotation, by transposing or folding the table if need be. Throws InputError.
void orient_rotations(Table& table, RotationForm form);

/// The rotations in a table that orient_rotations() has prepared. A first column may count the
/// rows, and a further one may hold weights, unless another array gives `weights`.
PointSet rotation_set_of(const Table& table, std::optional<Table> weights,
                         const ReadOptions& options);

}  // namespace tdesign
