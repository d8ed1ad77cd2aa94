// Reports as JSON.
#pragma once

#include <nlohmann/json.hpp>

#include "tdesign/designs/design.hpp"

namespace tdesign {

using ReportJson = nlohmann::ordered_json;

/// An object with these members, in their order.
ReportJson json_of(const Fields& fields);

/// A number that is not finite becomes null, and a byte that is not UTF-8 becomes U+FFFD.
std::string json_text(const ReportJson& value);

/// The verifier's report, and then the `extra` fields. The design's warnings follow the given ones.
std::string report_json(const Design& design, const Fields& extra,
                        std::vector<std::string> warnings = {});

}  // namespace tdesign
