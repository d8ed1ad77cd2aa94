// What tells the shells of a set apart.
#pragma once

#include <span>

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// A number for each point: its b-value, or else the label of its shell. There are none unless
/// every point has one.
struct ShellMarks {
  /// Throws InputError for a member that is no point.
  ShellMarks(std::span<const Shell> shells, std::size_t points);

  std::vector<double> values;
  bool are_b_values = false;
};

/// The points of a shell. Throws InputError for a member that is no point.
Points members_of(const Shell& shell, std::span<const Vec3> points);

/// Such as "b = 1000", "length 0.5" or "set 2".
std::string shell_name(std::optional<double> b, std::optional<double> length,
                       std::optional<double> label);

}  // namespace tdesign
