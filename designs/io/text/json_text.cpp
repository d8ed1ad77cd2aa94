#include "tdesign/designs/io/text/json_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

namespace tdesign {
namespace {

std::string dump(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class Value>
std::string list_of(const std::vector<Value>& values) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const Value& value : values) items.push_back(json_value(value));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace

std::string json_string(const std::string& text) { return dump(text); }

std::string json_value(const FieldValue& value) {
  const auto dumped = []<class T>(const T& held) {
    if constexpr (!std::is_same_v<T, std::monostate>) return dump(held);
    return dump(nullptr);
  };
  return std::visit(dumped, value);
}

std::string json_list(const std::vector<std::string>& texts) { return list_of(texts); }

JsonMembers json_members(const Fields& fields) {
  JsonMembers members;
  for (const auto& [name, value] : fields) members.emplace_back(name, json_value(value));
  return members;
}

std::string json_object(const JsonMembers& members, bool one_line) {
  std::vector<std::string> items;
  for (const auto& [name, value] : members) items.push_back(json_string(name) + ": " + value);
  return one_line ? fmt::format("{{{}}}", fmt::join(items, ", "))
                  : fmt::format("{{\n  {}\n}}\n", fmt::join(items, ",\n  "));
}

std::string report_json(const Design& design, const Fields& extra,
                        std::vector<std::string> warnings) {
  Fields fields = fields_of(design);
  fields.insert(fields.end(), extra.begin(), extra.end());
  JsonMembers members = json_members(fields);
  members.emplace_back("weighted", "null");
  if (const auto& weighted = design.report.weighted) {
    JsonMembers findings = json_members(weighted_fields(*weighted));
    findings.emplace_back("residual_by_degree", list_of(weighted->residual_by_degree));
    members.back().second = json_object(findings, true);
  }
  std::vector<std::string> shells;
  shells.reserve(design.report.shells.size());
  for (const ShellReport& shell : design.report.shells)
    shells.push_back(json_object(json_members(shell_fields(shell)), true));
  members.emplace_back("shells", fmt::format("[{}]", fmt::join(shells, ", ")));
  warnings.insert(warnings.end(), design.warnings.begin(), design.warnings.end());
  members.emplace_back("warnings", json_list(warnings));
  members.emplace_back("residual_by_degree", list_of(design.report.residual_by_degree));
  return json_object(members);
}

}  // namespace tdesign
