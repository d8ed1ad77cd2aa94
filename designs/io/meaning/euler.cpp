#include "tdesign/designs/io/meaning/euler.hpp"

#include <algorithm>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/headings.hpp"

namespace tdesign {

void name_euler_angles(Table& table) {
  auto& names = table.headings;
  if (!are_euler_angles(names)) return;
  if (names.size() + 1 == table.columns) names.emplace_back("weight");
  if (names.size() != table.columns) return names.clear();
  const auto rename = [&](std::size_t c, const std::string& name) {
    const auto degrees = parse_heading(names[c]).degrees;
    names[c] = name + (!degrees ? "" : *degrees ? "_deg" : "_rad");
  };
  std::vector<std::size_t> around;
  for (std::size_t c = 0; c < names.size(); ++c) {
    const int place = parse_heading(names[c]).euler_place;
    if (place == 2) rename(c, "theta");
    if (place == 1 || place == 3) around.push_back(c);
  }
  const auto is_fixed = [&](std::size_t c) {
    const auto values = table.column(c);
    return std::ranges::all_of(values, [&](double value) { return value == values.front(); });
  };
  const std::size_t any = around.front();
  std::erase_if(around, is_fixed);
  if (around.size() > 1) {
    throw InputError(table.file +
                     ": all three Euler angles vary, so the rows are rotations and not directions");
  }
  rename(around.empty() ? any : around.front(), "phi");
}

}  // namespace tdesign
