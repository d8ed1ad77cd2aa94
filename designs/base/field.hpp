// Values as the fields of a report or a file.
#pragma once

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

template <class Enum, std::size_t Count>
FieldValue field(const Names<Enum, Count>& names, const std::optional<Enum>& value) {
  return value ? FieldValue(names(*value)) : FieldValue{};
}

}  // namespace tdesign
