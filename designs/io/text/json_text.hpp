// Values as JSON text.
#pragma once

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// A quoted and escaped JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(const std::string& text);

/// One JSON value. A number that is not finite becomes null.
std::string json_value(const FieldValue& value);

}  // namespace tdesign
