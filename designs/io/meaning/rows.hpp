#pragma once

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/layout.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

/// A table, and the columns that say more of its points than where they are.
struct Rows {
  /// Erases the same rows from them all.
  void skip(const std::function<bool(std::size_t)>& empty) {
    std::vector<bool> gone(table.rows);
    for (std::size_t row = 0; row < table.rows; ++row) gone[row] = empty(row);

    const auto is_left = [&](std::size_t row) { return !gone[row]; };
    for (auto* column : {&weights, &b_values, &labels, &gradients, &on_trial}) {
      if (*column) (*column)->keep_rows(is_left);
    }
    table.keep_rows(is_left);
    if (table.rows == 0) throw InputError(table.file + " has only empty rows");
  }

  Table table;
  std::optional<Table> weights, b_values, labels;
  std::optional<Table> gradients;  ///< Their strengths, which Camino has in place of b-values.
  std::optional<Table> on_trial;   ///< A vector that may or may not hold weights.
  std::string weights_name;
  std::size_t given = table.rows;  ///< The number of rows that the file has.
};

/// The set that the rows hold, once each column has its meaning. Throws InputError.
PointSet point_set_of(Rows rows, const Layout& layout, const ReadOptions& options);

}  // namespace tdesign
