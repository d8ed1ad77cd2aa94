#include "tdesign/designs/core/shell_marks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

void check_members(const Shell& shell, std::size_t points) {
  if (std::ranges::any_of(shell.members, [&](std::size_t j) { return j >= points; }))
    throw InputError("a shell has a member that is not among the points");
}

}  // namespace

ShellMarks::ShellMarks(std::span<const Shell> shells, std::size_t points) {
  if (shells.empty()) return;
  values.assign(points, std::nan(""));
  for (const Shell& shell : shells) {
    check_members(shell, points);
    const double common = shell.b.value_or(shell.label.value_or(std::nan("")));
    for (std::size_t k = 0; k < shell.members.size(); ++k)
      values[shell.members[k]] = k < shell.b_values.size() ? shell.b_values[k] : common;
  }
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) values.clear();
  are_b_values = !values.empty() && shells.front().b;
}

Points members_of(const Shell& shell, std::span<const Vec3> points) {
  check_members(shell, points.size());
  Points members;
  for (const std::size_t j : shell.members) members.push_back(points[j]);
  return members;
}

std::string shell_name(std::optional<double> b, std::optional<double> length,
                       std::optional<double> label) {
  return fmt::format("{} {:.5g}",
                     b        ? "b ="
                     : length ? "length"
                              : "set",
                     b.value_or(length.value_or(label.value_or(0))));
}

}  // namespace tdesign
