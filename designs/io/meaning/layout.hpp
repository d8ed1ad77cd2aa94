// Deciding which columns of a table are which.
#pragma once

#include <optional>

#include "tdesign/designs/io/table/table.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

struct Layout {
  ColumnConvention convention;
  std::vector<std::size_t> coordinates;  ///< In the convention's order.
  std::optional<std::size_t> radius, weight;
  std::string basis;               ///< What decided the convention, if it was not obvious.
  std::vector<std::string> names;  ///< For each column; empty where no header names it.
  std::vector<std::string> warnings;
};

/// Makes each row a point, by transposing or folding the table if need be. Throws InputError.
void orient(Table& table, const std::optional<ColumnConvention>& given);

/// For an oriented table: by the options' columns, else by the header, else the reading that the
/// numbers support best. Throws InputError where no reading fits, or with a list if several do.
Layout find_layout(const Table& table, const ReadOptions& options);

}  // namespace tdesign
