// The ways in which a file's arrays could be points, the choice among them, and what goes with it.
#pragma once

#include "tdesign/designs/io/meaning/inventory.hpp"

namespace tdesign {

struct Choice {
  Reading taken;
  std::vector<Reading> rivals;  ///< Less likely, but they could be the points.
  std::vector<Reading> all;     ///< Every reading of the file.
  bool unasked = false;         ///< The user has named no array.
};

/// What `dataset` names: an array, a list with commas, or a group or struct to choose in. If it is
/// empty, the choice is among all. Throws InputError with a list where there is no one choice.
Choice choose_reading(const Inventory& arrays, const std::string& dataset);

/// The columns of weights, b-values or labels for the oriented table of the chosen `points`, headed
/// by their arrays' names. Each other array that could hold weights is named in its warnings.
std::vector<Table> find_companions(const Inventory& arrays, const Choice& choice, Table& points);

/// A mesh's faces or edges: whole numbers that count up to the length of another reading.
bool holds_indices(const Inventory& arrays, const Reading& reading,
                   const std::vector<Reading>& all);

/// Whether the headings of these arrays make them the columns of points.
bool name_points(const Inventory& arrays, const std::vector<std::size_t>& columns);

}  // namespace tdesign
