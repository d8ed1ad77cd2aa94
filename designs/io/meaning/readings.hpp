// The ways in which a file's arrays could be points, and the choice among them.
#pragma once

#include "tdesign/designs/io/meaning/inventory.hpp"

namespace tdesign {

struct Choice {
  Reading taken;
  std::vector<Reading> rivals;  ///< Less likely, but they could be the points.
  std::vector<Reading> all;     ///< Every reading of the file.
};

/// What `dataset` names: an array, a list with commas, or a group or struct to choose in. If it is
/// empty, the choice is among all. Throws InputError with a list where there is no one choice.
Choice choose_reading(const Inventory& arrays, const std::string& dataset);

/// The parts of a list with commas.
std::vector<std::string> dataset_parts(const std::string& dataset);

/// Whether the headings of these arrays make them the columns of points.
bool name_points(const Inventory& arrays, const std::vector<std::size_t>& columns);

}  // namespace tdesign
