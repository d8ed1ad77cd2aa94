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
inline bool is_angle(Role role) { return role >= Role::azimuth && role <= Role::elevation; }

struct Heading {
  Role role = Role::other;
  std::optional<bool> degrees;  ///< If the name gives a unit.
  int euler_place = 0;  ///< 1, 2 or 3 for alpha, beta and gamma or its like; the role is `other`.
  std::string stem;     ///< The rest of the name, such as "cell2" of "xCell2".
  bool names_sets = false;  ///< As "shell" and "group" do.
  bool may_be_b = false;    ///< As "b" and "bvals" may.
};

/// Takes any case, common synonyms, Greek letters and units: "X", "Azimuth (deg)", "theta_rad".
Heading parse_heading(std::string_view name);

/// Whether the names are beta with alpha or gamma, and no coordinates.
bool are_euler_angles(std::span<const std::string> names);

/// The names in a line, if they name at least two coordinates.
std::vector<std::string> headings_in(std::string_view line);

}  // namespace tdesign
