#include "tdesign/designs/io/meaning/shells.hpp"

#include <algorithm>
#include <numeric>

#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {
namespace {

struct Cluster {
  std::vector<std::size_t> members;
  double least = 0, most = 0, mean = 0;
};

/// Runs of the rising values, which end at a gap of more than `absolute` and `relative` together.
std::vector<Cluster> clusters_of(std::span<const double> values, double absolute, double relative) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return values[k]; });
  std::vector<Cluster> clusters;
  for (const std::size_t k : order) {
    if (clusters.empty() || values[k] - clusters.back().most > absolute + relative * values[k])
      clusters.push_back({.least = values[k]});
    Cluster& last = clusters.back();
    last.members.push_back(k);
    last.most = values[k];
    last.mean += (values[k] - last.mean) / static_cast<double>(last.members.size());
  }
  return clusters;
}

/// Scanners round a shell's b-values, and scale them by a percent or two.
constexpr double b_jitter = 20, b_spread = 0.03;

}  // namespace

bool names_b_values(std::string_view heading) {
  std::string name = lower_case(heading.substr(0, heading.find_first_of("([")));
  name.erase(0, name.find_last_of("/.") + 1);
  std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
  return name == "b" || name.starts_with("bval");
}

bool are_b_values(std::string_view heading, std::span<const double> values) {
  if (!std::ranges::all_of(values, [](double b) { return b >= 0 && b < 1e12; })) return false;
  const double top = std::ranges::max(values);
  // A lone "b" may be a colour, or the second of any two things.
  if (names_b_values(heading) && lower_case(heading).find("val") != std::string::npos)
    return top > 0;
  if ((!heading.empty() && !names_b_values(heading)) || top < 100 || top > 1e5) return false;
  const auto clusters = clusters_of(values, b_jitter, b_spread);
  return (!heading.empty() && top > 255) || std::ranges::all_of(clusters, [](const Cluster& c) {
           return c.most - c.least <= 2 * b_jitter + b_spread * c.most;
         });
}

double least_b_value(std::span<const double> values) {
  const double top = std::ranges::max(values);
  return top < 100 ? 0.01 * top : std::min(50.0, 0.05 * top);
}

std::vector<Shell> shells_by_b(std::span<const double> values) {
  // Small values are in ms per square micrometre.
  const double jitter = std::ranges::max(values) < 100 ? b_jitter / 1000 : b_jitter;
  std::vector<Shell> shells;
  for (Cluster& c : clusters_of(values, jitter, b_spread))
    shells.push_back({.b = c.mean, .members = std::move(c.members)});
  return shells;
}

std::vector<Shell> shells_by_length(std::span<const double> lengths, double allowance) {
  std::vector<Shell> shells;
  for (Cluster& c : clusters_of(lengths, 0, 0.02)) {
    if (c.most == 0) continue;
    if (c.members.size() < 3 || !(c.most - c.least <= 2 * allowance)) return {};
    shells.push_back({.length = c.mean, .members = std::move(c.members)});
  }
  return shells.size() > 1 ? shells : std::vector<Shell>();
}

}  // namespace tdesign
