#include "tdesign/designs/base/messages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

namespace tdesign {
namespace {

std::atomic<OptionStyle> option_style = OptionStyle::members;

/// The options whose name is not their flag's with underscores.
struct Spelling {
  std::string_view flag, member, python;
};
constexpr Spelling spellings[] = {{"-t", "degree", "degree"},
                                  {"-N", "points", "points"},
                                  {"-N fewest", "fewest", R"(points="fewest")"},
                                  {"--tol", "tolerance", "tol"},
                                  {"--as", "columns", "columns"}};
constexpr std::string_view switches[] = {"--weighted",   "--axes",        "--force", "--normalise",
                                         "--skip-empty", "--off-mirrors", "--orbits"};
constexpr std::string_view numbers[] = {"-t", "-N", "--tol", "--min-sigma"};

std::string spelled_option(std::string_view given, bool python) {
  const auto name_of = [&](std::string_view flag) {
    const auto* known = std::ranges::find(spellings, flag, &Spelling::flag);
    if (known != std::end(spellings)) return std::string(python ? known->python : known->member);
    std::string name(flag.substr(flag.find_first_not_of('-')));
    std::ranges::replace(name, '-', '_');
    return python && std::ranges::count(switches, flag) > 0 ? name + "=True" : name;
  };
  const std::size_t blank = given.find(' ');
  if (blank == std::string_view::npos || given == "-N fewest") return name_of(given);
  const std::string_view flag = given.substr(0, blank);
  const char* quote = python && std::ranges::count(numbers, flag) == 0 ? "\"" : "";
  return fmt::format("{0}={1}{2}{1}", name_of(flag), quote, given.substr(blank + 1));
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
