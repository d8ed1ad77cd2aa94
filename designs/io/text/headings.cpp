#include "tdesign/designs/io/text/headings.hpp"

#include <algorithm>
#include <array>

#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

/// The words for each role, in the order of the enum. A final s is allowed too.
Role role_of(std::string_view word) {
  constexpr std::string_view vocabulary[] = {
      " x ",
      " y ",
      " z ",
      " azimuth azimuthal azimut azim azi az longitude long lon lng phi ",
      " theta polar colatitude colat zenith zen inclination incl ",
      " elevation elev ele el latitude lat ",
      " radius r rho distance dist ",
      " weight wt wts wght wgt ws gw w "};
  for (int role = 1; const std::string_view words : vocabulary) {
    if (words.find(" " + std::string(word) + " ") != std::string_view::npos)
      return static_cast<Role>(role);
    ++role;
  }
  return word.size() > 3 && word.back() == 's' ? role_of(word.substr(0, word.size() - 1))
                                               : Role::other;
}

/// Lower-case runs of letters, also split where camelCase rises.
std::vector<std::string> words_of(std::string_view name) {
  constexpr std::pair<std::string_view, std::string_view> symbols[] = {
      {"°", "deg"}, {"º", "deg"}, {"θ", "theta"}, {"ϑ", "theta"}, {"Θ", "theta"}, {"φ", "phi"},
      {"ϕ", "phi"}, {"Φ", "phi"}, {"α", "alpha"}, {"β", "beta"},  {"γ", "gamma"}};
  std::vector<std::string> words(1);
  for (std::size_t at = 0; at < name.size(); ++at) {
    const char c = name[at];
    const bool upper = c >= 'A' && c <= 'Z', lower = c >= 'a' && c <= 'z';
    const bool rise = upper && at > 0 && name[at - 1] >= 'a' && name[at - 1] <= 'z';
    if (rise || !(upper || lower)) words.emplace_back();
    if (upper || lower) words.back() += upper ? static_cast<char>(c - 'A' + 'a') : c;
    for (const auto& [symbol, word] : symbols) {
      if (name.substr(at).starts_with(symbol)) words.back() = word;
    }
  }
  std::erase(words, "");
  return words;
}

/// Between spaces, "azimuth (deg)" is two cells and one name.
std::vector<std::string> join_units(std::span<const std::string_view> cells) {
  std::vector<std::string> names;
  for (const std::string_view cell : cells) {
    if (cell == "and" || cell == "&" || cell == "in")
      continue;  // "azimuth and elevation in degrees"
    const Heading heading = parse_heading(cell);
    const bool unit = heading.role == Role::other &&
                      (heading.degrees || cell.starts_with('(') || cell.starts_with('['));
    if (unit && !names.empty()) {
      names.back().append(" ").append(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  return names;
}

}  // namespace

Heading parse_heading(std::string_view name) {
  Heading heading;
  bool clash = false;
  for (const std::string& word : words_of(name)) {
    if (word == "deg" || word == "degree" || word == "degrees") heading.degrees = true;
    if (word == "rad" || word == "radian" || word == "radians") heading.degrees = false;
    const auto is = [&](const std::string& known) { return word == known || word == known + "s"; };
    if (is("alpha")) heading.euler_place = 1;
    if (is("beta")) heading.euler_place = 2;
    if (is("gamma") || is("psi") || is("chi") || is("roll")) heading.euler_place = 3;
    heading.names_sets =
        heading.names_sets || is("shell") || is("set") || is("subset") || is("group");
    heading.may_be_b = heading.may_be_b || word == "b" || word.starts_with("bval");
    // A quaternion's parts are often called qx, qy, qz and qw.
    const Role role = role_of(word.size() == 2 && word[0] == 'q' ? word.substr(1) : word);
    if (role == Role::other && heading.euler_place == 0) heading.stem += word;
    if (role == Role::other) continue;
    // In "theta (elevation)" the word outranks the letter.
    const bool letter = word == "theta" || word == "phi";
    clash = clash || (heading.role != Role::other && heading.role != role &&
                      (heading.role <= Role::z || role <= Role::z));
    if (heading.role == Role::other || !letter) heading.role = role;
  }
  if (clash) heading.role = Role::other;
  std::ranges::copy_if(name, std::back_inserter(heading.stem),
                       [](char c) { return c >= '0' && c <= '9'; });
  return heading;
}

bool are_euler_angles(std::span<const std::string> names) {
  std::array<int, 4> count{};
  for (const std::string& name : names) {
    const Heading heading = parse_heading(name);
    if (is_coordinate(heading.role)) return false;
    ++count[heading.euler_place];
  }
  return count[2] == 1 && count[1] + count[3] > 0;
}

std::vector<std::string> headings_in(std::string_view line) {
  if (line.size() > 4096) return {};
  // As in "columns: x y z".
  if (const std::size_t colon = line.find(':');
      colon != std::string_view::npos && !parse_heading(line.substr(0, colon)).degrees &&
      line.substr(0, colon).find_first_of(",;\t") == std::string_view::npos) {
    line.remove_prefix(colon + 1);
  }
  std::vector<std::string_view> cells;
  for (const char separator : {';', ',', '\t', ' '}) {
    split_cells(line, separator, cells);
    auto names =
        separator == ' ' ? join_units(cells) : std::vector<std::string>(cells.begin(), cells.end());
    const auto coordinates = std::ranges::count_if(
        names, [](const auto& name) { return is_coordinate(parse_heading(name).role); });
    if (coordinates >= 2 || (names.size() <= 5 && are_euler_angles(names))) return names;
  }
  return {};
}

}  // namespace tdesign
