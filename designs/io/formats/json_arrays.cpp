#include "tdesign/designs/io/formats/json_arrays.hpp"

#include <fmt/format.h>

#include <map>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/headings.hpp"

namespace tdesign {
namespace {

class JsonLists {
 public:
  using Json = nlohmann::json;

  void visit(const Json& value, const std::string& name, int depth) {
    if (parse_heading(name).role == Role::weight && !value.is_object() &&
        std::ranges::all_of(value, &Json::is_null))
      add({.name = name, .fault = "is empty"}, {&value});
    if (depth > 16 || !value.is_structured() || value.empty()) return;
    const auto inside = [&](const std::string& key) {
      return name.empty() ? key : name + "." + key;
    };
    if (value.is_object()) {
      for (const auto& [key, part] : value.items()) visit(part, inside(key), depth + 1);
    } else if (has_numbers(value)) {
      add({name, {value.size()}}, {&value});
    } else if (has_numbers(value.front())) {
      add({name, {value.size(), value.front().size()}}, {&value});
    } else if (const auto keys = column_keys(value); !keys.empty()) {
      for (const auto& [key, width] : keys) {
        add({.name = inside(key), .shape = {value.size(), width}, .dimensions = {1}},
            {&value, key});
      }
    } else {
      for (std::size_t k = 0; k < value.size(); ++k)
        visit(value[k], fmt::format("{}[{}]", name, k), depth + 1);
    }
  }

  Table load(std::size_t index, const std::string& file) const {
    const auto& [list, key] = places_[index];
    const std::string& name = entries[index].name;
    Table table({}, name.empty() ? file : file + ", " + name);
    table.columns = entries[index].shape.size() > 1 ? entries[index].shape[1] : 1;
    for (const Json& element : *list) {
      const Json* row = !key ? &element : element.contains(*key) ? &element[*key] : nullptr;
      if (row == nullptr || (!row->is_array() && table.columns == 1)) {
        add_json_number(row, "a value", table);
      } else if (!row->is_array() || row->size() != table.columns) {
        throw InputError(table.where(table.rows) +
                         ": expected an array of numbers as long as the first");
      } else {
        for (const Json& value : *row) add_json_number(&value, "a value", table);
      }
      ++table.rows;
    }
    return table;
  }

  std::vector<ArrayEntry> entries;

 private:
  struct Place {
    const Json* list;
    std::optional<std::string> key;  ///< It names a column in a list of objects.
  };

  static bool has_numbers(const Json& list) {
    return list.is_array() &&
           std::ranges::any_of(list, [](const Json& v) { return json_number(&v).has_value(); });
  }

  /// The keys under which objects hold a number or a short row, with its width. There are none if
  /// an object holds a whole set.
  static std::map<std::string, std::size_t> column_keys(const Json& list) {
    std::map<std::string, std::size_t> keys;
    for (const Json& object : list) {
      if (!object.is_object()) return {};
      for (const auto& [key, part] : object.items()) {
        if (part.is_array() && !part.empty() &&
            (part.size() > 4 ? has_numbers(part) : part[0].is_structured()))
          return {};
        if (!keys.contains(key) &&
            (json_number(&part) || has_numbers(part) || parse_heading(key).role == Role::weight))
          keys[key] = part.size();
      }
    }
    return keys;
  }

  void add(ArrayEntry entry, Place place) {
    entries.push_back(std::move(entry));
    places_.push_back(std::move(place));
  }

  std::vector<Place> places_;
};

}  // namespace

/// The shortest form that gives a value back has the digits that the file had.
std::optional<Number> json_number(const nlohmann::json* value) {
  if (value != nullptr && value->is_number())
    return parse_number(fmt::format("{}", value->get<double>()));
  if (value != nullptr && value->is_string())
    return parse_number(value->get_ref<const std::string&>());
  return std::nullopt;
}

void add_json_number(const nlohmann::json* value, const std::string& what, Table& table) {
  const auto number = json_number(value);
  if (!number)
    throw InputError(
        fmt::format("{}: {} is missing or is not a number", table.where(table.rows), what));
  table.values.push_back(number->value);
  table.digits.push_back(number->digits);
}

ArraySet json_arrays(const nlohmann::json& root, const std::string& file) {
  JsonLists lists;
  lists.visit(root, "", 0);
  return {file, lists.entries, [lists, file](std::size_t k) { return lists.load(k, file); }};
}

}  // namespace tdesign
