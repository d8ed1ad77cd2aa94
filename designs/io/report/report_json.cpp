#include "tdesign/designs/io/report/report_json.hpp"

namespace tdesign {

ReportJson json_of(const Fields& fields) {
  const auto held = []<class T>(const T& value) -> ReportJson {
    if constexpr (!std::is_same_v<T, std::monostate>) return value;
    return nullptr;
  };
  ReportJson object = ReportJson::object();
  for (const auto& [name, value] : fields) object[name] = std::visit(held, value);
  return object;
}

std::string json_text(const ReportJson& value) {
  return value.dump(2, ' ', false, ReportJson::error_handler_t::replace) + "\n";
}

std::string report_json(const Design& design, const Fields& extra,
                        std::vector<std::string> warnings) {
  ReportJson report = json_of(fields_of(design));
  report.update(json_of(extra));
  report["weighted"] = nullptr;
  if (const auto& weighted = design.report.weighted) {
    report["weighted"] = json_of(weighted_fields(*weighted));
    report["weighted"]["residual_by_degree"] = weighted->residual_by_degree;
  }
  report["shells"] = ReportJson::array();
  for (const ShellReport& shell : design.report.shells)
    report["shells"].push_back(json_of(shell_fields(shell)));
  warnings.insert(warnings.end(), design.warnings.begin(), design.warnings.end());
  report["warnings"] = warnings;
  report["residual_by_degree"] = design.report.residual_by_degree;
  return json_text(report);
}

}  // namespace tdesign
