// Values as JSON text.
#pragma once

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// A quoted and escaped JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(const std::string& text);

/// One JSON value. A number that is not finite becomes null.
std::string json_value(const FieldValue& value);

std::string json_list(const std::vector<std::string>& texts);

/// A JSON object with these members, whose values are JSON already.
using JsonMembers = std::vector<std::pair<std::string, std::string>>;
JsonMembers json_members(const Fields& fields);
std::string json_object(const JsonMembers& members, bool one_line = false);

/// The verifier's report, and then the `extra` fields. The design's warnings follow the given ones.
std::string report_json(const Design& design, const Fields& extra,
                        std::vector<std::string> warnings = {});

}  // namespace tdesign
