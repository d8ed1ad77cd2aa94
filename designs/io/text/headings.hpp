// What the names in a header say about their columns.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tdesign {

enum class Role { other, x, y, z, azimuth, polar, elevation, radius, weight };

inline bool is_coordinate(Role role) { return role >= Role::x && role <= Role::elevation; }

struct Heading {
  Role role = Role::other;
  std::optional<bool> degrees;  ///< If the name gives a unit.
};

/// Takes any case, common synonyms, Greek letters and units: "X", "Azimuth (deg)", "theta_rad".
Heading parse_heading(std::string_view name);

/// The names in a line, if they name at least two coordinates.
std::vector<std::string> headings_in(std::string_view line);

}  // namespace tdesign
