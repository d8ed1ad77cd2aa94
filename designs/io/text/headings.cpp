#include "tdesign/designs/io/text/headings.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

const std::map<std::string_view, Role>& vocabulary() {
  using enum Role;
  static const std::map<std::string_view, Role> words{{"x", x},
                                                      {"y", y},
                                                      {"z", z},
                                                      {"azimuth", azimuth},
                                                      {"azimuthal", azimuth},
                                                      {"azimut", azimuth},
                                                      {"azim", azimuth},
                                                      {"azi", azimuth},
                                                      {"az", azimuth},
                                                      {"longitude", azimuth},
                                                      {"long", azimuth},
                                                      {"lon", azimuth},
                                                      {"lng", azimuth},
                                                      {"phi", azimuth},
                                                      {"theta", polar},
                                                      {"polar", polar},
                                                      {"colatitude", polar},
                                                      {"colat", polar},
                                                      {"zenith", polar},
                                                      {"zen", polar},
                                                      {"inclination", polar},
                                                      {"incl", polar},
                                                      {"elevation", elevation},
                                                      {"elev", elevation},
                                                      {"ele", elevation},
                                                      {"el", elevation},
                                                      {"latitude", elevation},
                                                      {"lat", elevation},
                                                      {"radius", radius},
                                                      {"r", radius},
                                                      {"rho", radius},
                                                      {"distance", radius},
                                                      {"dist", radius},
                                                      {"weight", weight},
                                                      {"weights", weight},
                                                      {"wt", weight},
                                                      {"wts", weight},
                                                      {"wght", weight},
                                                      {"wghts", weight},
                                                      {"wgt", weight},
                                                      {"wgts", weight},
                                                      {"ws", weight},
                                                      {"gw", weight},
                                                      {"w", weight}};
  return words;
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
    const std::string_view singular =
        std::string_view(word).substr(0, word.size() - (word.back() == 's' ? 1 : 0));
    for (int place = 1; const std::string_view euler : {"alpha", "beta", "gamma"}) {
      if (singular == euler) heading.euler_place = place;
      ++place;
    }
    auto found = vocabulary().find(word);
    if (found == vocabulary().end() && singular.size() > 2)
      found = vocabulary().find(singular);  // As in "thetas".
    if (found == vocabulary().end()) {
      if (heading.euler_place == 0) heading.stem += word;
      continue;
    }
    // In "theta (elevation)" the word outranks the letter.
    const bool letter = word == "theta" || word == "phi";
    clash = clash || (heading.role != Role::other && heading.role != found->second &&
                      (heading.role <= Role::z || found->second <= Role::z));
    if (heading.role == Role::other || !letter) heading.role = found->second;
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
