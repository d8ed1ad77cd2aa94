#include "tdesign/designs/io/meaning/array_set.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/meaning/readings.hpp"

namespace tdesign {
namespace {

Table table_of(const Inventory& arrays, const Reading& reading, const ReadOptions& options) {
  const Item& first = arrays[reading.arrays[0]];
  if (reading.arrays.size() == 1) {
    if (first.fault.empty()) check_point_shape(first.shape, arrays.file(), options);
    return arrays.load(reading.arrays[0]);
  }
  const std::size_t count = arrays.count(reading);
  if (count > max_points) {
    throw InputError(fmt::format("{}: {} would be {} points, beyond the limit of {}", arrays.file(),
                                 arrays.listed({reading}), count, max_points));
  }
  if (count > 100'000)
    require_memory(80.0 * static_cast<double>(count), "reading " + arrays.file());
  Table table({}, arrays.file());
  table.heading_source = "the arrays' names";
  for (const std::size_t k : reading.arrays) {
    const Item& item = arrays[k];
    if (!reading.grid && (first.narrow == 1 ? item.narrow != 1 || item.wide != first.wide
                                            : squeezed(item.shape) != squeezed(first.shape))) {
      throw InputError(
          fmt::format("{}: {} is {}, where {}{} is needed", arrays.file(), item.name,
                      shape_text(item.shape), first.narrow == 1 ? "a vector of " : "",
                      first.narrow == 1 ? std::to_string(first.wide) : shape_text(first.shape)));
    }
    Table column = arrays.load(k);
    // The second axis of a grid runs fastest.
    const std::size_t times = count / column.values.size();
    if (reading.grid) column.repeat(&item == &first ? times : 1, &item == &first ? 1 : times);
    table.append_column(column, item.heading);
  }
  if (!name_points(arrays, reading.arrays)) table.headings.clear();
  return table;
}

}  // namespace

PointSet read_arrays(const ArraySet& set, const ReadOptions& options) {
  const Inventory arrays(set, options.rotations);
  const Choice choice = choose_reading(arrays, options.dataset);
  PointSet points;
  try {
    ReadOptions rest = without_names(options);
    // Of the vectors that the user lists, one that is no coordinate holds the weights.
    rest.weighted = rest.weighted || Selection(options.dataset).names.size() > 2;
    points = interpret(table_of(arrays, choice.taken, options), rest,
                       [&](Table& table) { return find_companions(arrays, choice, table); });
  } catch (const InputError& error) {
    if (choice.rivals.empty()) throw;
    throw InputError(message("{}; that is of {}, and `--dataset` chooses others: {}", error.what(),
                             arrays.name(choice.taken), arrays.listed(choice.rivals)));
  }
  if (choice.taken.grid) points.reading += ", " + arrays.listed({choice.taken});
  for (const Reading& rival : choice.rivals) {
    points.warnings.push_back(fmt::format(
        "the points are {}; {} could be points too, and is left out: {}", arrays.name(choice.taken),
        arrays.listed({rival}), arrays.fault(rival).value_or(spelled("`--dataset` chooses it"))));
  }
  return points;
}

PointSet read_table(Table table, const ReadOptions& options) {
  const auto is_heading = [&](const auto& name) {
    return std::ranges::count(table.headings, name) == 1;
  };
  const auto parts = Selection(options.dataset).names;
  if (parts.size() < 2 || table.headings.size() != table.columns ||
      !std::ranges::all_of(parts, is_heading))
    return interpret(std::move(table), options);
  ArraySet set{table.file, {}, [&](std::size_t k) { return table.only(k); }};
  for (const std::string& name : table.headings)
    set.entries.push_back(
        {.name = name, .shape = {table.rows}, .heading = name, .dimensions = {1}});
  return read_arrays(set, options);
}

}  // namespace tdesign
