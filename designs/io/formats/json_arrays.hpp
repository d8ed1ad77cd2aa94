// The lists of numbers in any JSON document.
#pragma once

#include <nlohmann/json.hpp>

#include "tdesign/designs/io/meaning/array_set.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {

/// The number in a JSON value, which may be a string that holds one. The pointer may be null.
std::optional<Number> json_number(const nlohmann::json* value);

/// Adds a value to the table's next row. Throws InputError, which calls it `what`.
void add_json_number(const nlohmann::json* value, const std::string& what, Table& table);

/// Lists of numbers, lists of rows, and the columns that lists of objects make, under names such as
/// "grid.points", "sets[2]" and "nodes.x". `root` outlives the result.
ArraySet json_arrays(const nlohmann::json& root, const std::string& file);

}  // namespace tdesign
