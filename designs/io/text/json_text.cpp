#include "tdesign/designs/io/text/json_text.hpp"

#include <nlohmann/json.hpp>

namespace tdesign {
namespace {

std::string dump(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

std::string json_string(const std::string& text) { return dump(text); }

std::string json_value(const FieldValue& value) {
  return std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return dump(nullptr);
        } else {
          return dump(held);
        }
      },
      value);
}

}  // namespace tdesign
