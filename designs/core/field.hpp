// Values as the fields of a report or a file.
#pragma once

#include <algorithm>
#include <type_traits>

#include "tdesign/designs/design.hpp"

namespace tdesign {

template <class T>
FieldValue field(const T& value) {
  if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    return static_cast<std::int64_t>(value);
  } else {
    return value;
  }
}

template <class T>
FieldValue field(const std::optional<T>& value) {
  return value ? field(*value) : FieldValue{};
}

template <class Table, class Enum>
FieldValue field(const Table& names, const std::optional<Enum>& value) {
  return value ? FieldValue(names(*value)) : FieldValue{};
}

/// Null if there is none of this name, or it holds another type.
template <class T>
const T* find_field(const Fields& fields, std::string_view name) {
  const auto found = std::ranges::find(fields, name, &Fields::value_type::first);
  return found == fields.end() ? nullptr : std::get_if<T>(&found->second);
}

}  // namespace tdesign
