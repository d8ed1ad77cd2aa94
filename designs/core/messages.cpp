#include "tdesign/designs/core/messages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "tdesign/designs/core/option_table.hpp"

namespace tdesign {
namespace {

std::atomic<OptionStyle> option_style = OptionStyle::members;

/// The flags for reading and writing are listed here, because their table belongs to io/, which
/// this folder may not include. Those in the second list take no value.
constexpr std::pair<std::string_view, std::string_view> renamed[] = {{"-t", "degree"},
                                                                     {"--as", "columns"}};
constexpr std::string_view switches[] = {"--axes",       "--force",  "--normalise",
                                         "--skip-empty", "--orbits", "--equal-weights"};

std::string spelled_option(std::string_view given, bool python) {
  if (given == "-N fewest") return python ? R"(points="fewest")" : "fewest";
  const std::string_view flag = given.substr(0, given.find(' '));
  std::string name(flag.substr(flag.find_first_not_of('-')));
  std::ranges::replace(name, '-', '_');
  for (const auto& [known, other] : renamed) name = flag == known ? other : name;
  OptionKind kind = std::ranges::count(switches, flag) > 0 ? OptionKind::flag
                    : flag == "-t"                         ? OptionKind::integer
                                                           : OptionKind::text;
  const auto table = generate_options();
  if (const auto row = std::ranges::find(table, flag, &GenerateOption::flag); row != table.end()) {
    kind = row->member.kind;
    if (!python || name.size() == 1) name = row->name;
  }
  if (flag == given) return python && kind == OptionKind::flag ? name + "=True" : name;
  return fmt::format("{0}={1}{2}{1}", name, python && kind == OptionKind::text ? "\"" : "",
                     given.substr(flag.size() + 1));
}

}  // namespace

void set_option_style(OptionStyle style) { option_style = style; }

std::string spelled(std::string_view pattern) {
  const OptionStyle style = option_style;
  std::string text;
  for (bool inside = false; !pattern.empty(); inside = !inside) {
    const std::string_view part = pattern.substr(0, pattern.find('`'));
    text += inside && style != OptionStyle::flags
                ? spelled_option(part, style == OptionStyle::python)
                : std::string(part);
    pattern.remove_prefix(std::min(part.size() + 1, pattern.size()));
  }
  return text;
}

}  // namespace tdesign
