#include "tdesign/lib/machine/control_group.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

namespace tdesign {
namespace {

/// The first number in a file. No file, "max" and -1 all mean no limit.
double limit_in(std::ifstream& file) {
  double value = 0;
  return file >> value && value > 0 ? value : HUGE_VAL;
}

double limit_in(const std::filesystem::path& path) {
  std::ifstream file(path);
  return limit_in(file);
}

double quota_over(double quota, double period) {
  return std::isfinite(period) ? quota / period : HUGE_VAL;
}

/// The least of `limit_of(folder, unified)` over the folders of the groups that hold the process.
double tightest(const ControlGroup& groups, const std::string& controller,
                double (*limit_of)(const std::filesystem::path&, bool)) {
  double limit = HUGE_VAL;
  std::ifstream membership(groups.membership);
  // A line is "number:controllers:path", and the path may hold colons of its own.
  for (std::string line; std::getline(membership, line);) {
    const std::size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const bool unified = controllers.empty();
    if (!unified && ("," + controllers + ",").find("," + controller + ",") == std::string::npos)
      continue;
    const auto root = unified ? groups.mount : groups.mount / controller;
    // In a container the mount may begin anywhere along the path.
    auto group = std::filesystem::path(line.substr(second + 1)).relative_path();
    for (;; group = group.parent_path()) {
      limit = std::min(limit, limit_of(root / group, unified));
      if (group.empty()) break;
    }
  }
  return limit;
}

}  // namespace

double ControlGroup::memory_bytes() const {
  return tightest(*this, "memory", [](const std::filesystem::path& folder, bool unified) {
    return limit_in(folder / (unified ? "memory.max" : "memory.limit_in_bytes"));
  });
}

double ControlGroup::cpu_quota() const {
  return tightest(*this, "cpu", [](const std::filesystem::path& folder, bool unified) {
    if (!unified) {
      return quota_over(limit_in(folder / "cpu.cfs_quota_us"),
                        limit_in(folder / "cpu.cfs_period_us"));
    }
    std::ifstream file(folder / "cpu.max");
    const double quota = limit_in(file);
    return quota_over(quota, limit_in(file));
  });
}

}  // namespace tdesign
