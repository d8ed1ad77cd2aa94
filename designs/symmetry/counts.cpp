#include "tdesign/designs/symmetry/counts.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/designs/symmetry/axis_counts.hpp"
#include "tdesign/harmonics/basis.hpp"

namespace tdesign {
namespace {

double capacity(const OrbitType& mirror, double points) {
  return mirror.arc / std::sqrt(4 * std::numbers::pi / std::max(points, 1.0));
}

/// The numbers of orbits to try on one type of mirror: zero, and up to `most` others.
std::vector<std::size_t> counts_on(const OrbitType& mirror, double points, std::size_t most) {
  const double full = capacity(mirror, points);
  const auto low = static_cast<std::size_t>(std::max(1.0, tuned::least_useful_fill * full)),
             high = static_cast<std::size_t>(tuned::crowded_fill * full + 1.5);
  const std::size_t steps = std::min(most - 1, high - low);
  std::vector<std::size_t> counts{0, low};
  for (std::size_t k = 1; k <= steps; ++k) counts.push_back(low + (high - low) * k / steps);
  return counts;
}

/// Orbits of one size that follow each other differ only by a turn or a reflection of the whole
/// set.
bool repeats_a_choice(const OrbitTypes& types, unsigned axes) {
  for (std::size_t k = 1; k < types.on_axes.size(); ++k) {
    if ((axes >> (k - 1) & 3) == 2 && types.on_axes[k].size() == types.on_axes[k - 1].size())
      return true;
  }
  return false;
}

/// A figure by which arrangements of one size are ranked. A lower one promises a more even set.
double unevenness(const Arrangement& a) {
  const auto& mirrors = a.types().on_mirrors;
  if (mirrors.empty() && a.group().axial.fold <= 5) return -static_cast<double>(a.orbits);
  double sum = std::max(a.least_mesh_ratio(), 1.3);
  for (std::size_t k = 0; k < mirrors.size(); ++k) {
    const double full = capacity(mirrors[k], static_cast<double>(a.size()));
    sum += std::pow(
        (static_cast<double>(a.on_mirrors.at(k)) - tuned::usual_fill * full) / (full + 1), 2);
  }
  return sum;
}

}  // namespace

std::vector<Arrangement> short_orbit_choices(const Pattern& pattern, double points) {
  const OrbitTypes& types = orbit_types(pattern.symmetry);
  std::vector<Arrangement> choices;
  for (unsigned axes = 0; axes < (pattern.off_mirrors ? 1 : 1U << types.on_axes.size()); ++axes) {
    if (pattern.kept.empty() ? !repeats_a_choice(types, axes) : (axes & pattern.kept.axes()) == 0)
      choices.push_back({pattern.symmetry, 0, axes, pattern.kept, pattern.weighted});
  }
  for (std::size_t k = 0; k < types.on_mirrors.size() && !pattern.off_mirrors; ++k) {
    const std::size_t most = std::array<std::size_t, 3>{24, 10, 5}.at(types.on_mirrors.size() - 1);
    std::vector<Arrangement> longer;
    for (const std::size_t count : counts_on(types.on_mirrors[k], points, most)) {
      for (Arrangement choice : choices) {
        choice.orbits += choice.on_mirrors.at(k) = count;
        longer.push_back(std::move(choice));
      }
    }
    choices = std::move(longer);
  }
  return choices;
}

double room_on_mirrors(const Arrangement& arrangement) {
  double chance = 1;
  for (std::size_t k = 0; k < arrangement.types().on_mirrors.size(); ++k) {
    const double fill =
        (static_cast<double>(arrangement.on_mirrors.at(k)) - 0.3) /
        capacity(arrangement.types().on_mirrors[k], static_cast<double>(arrangement.size()));
    chance /= 1 + std::exp(std::min((fill - tuned::crowded_fill) / 0.03, 4.0));
  }
  return chance;
}

std::vector<Arrangement> arrangements_of(const Pattern& pattern, std::size_t points) {
  std::vector<std::pair<double, Arrangement>> found;
  const std::size_t order = group_of(pattern.symmetry).order();
  const bool mirrors = !pattern.off_mirrors && !orbit_types(pattern.symmetry).on_mirrors.empty();
  for (Arrangement a : short_orbit_choices(pattern, static_cast<double>(points))) {
    if (mirrors && points > a.size() && (points - a.size()) % order != 0) {
      ++a.orbits;
      ++*std::ranges::max_element(a.on_mirrors);
    }
    if (points < a.size() || (points - a.size()) % order != 0) continue;
    a.orbits += (points - a.size()) / order;
    const auto repeats = [&](const auto& other) {
      return other.second.axes == a.axes && other.second.on_mirrors == a.on_mirrors;
    };
    if (std::ranges::none_of(found, repeats)) found.emplace_back(unevenness(a), std::move(a));
  }
  std::ranges::stable_sort(found, {}, [](const auto& each) { return each.first; });
  std::vector<Arrangement> sorted;
  sorted.reserve(found.size());
  for (auto& each : found) sorted.push_back(std::move(each.second));
  return sorted;
}

std::size_t count_for_spread(const Pattern& pattern, std::size_t points, double mesh_ratio) {
  for (std::size_t count = points; count <= points + 3 * group_of(pattern.symmetry).order();
       ++count) {
    const auto fitting = arrangements_of(pattern, count);
    if (!fitting.empty() && fitting.front().least_mesh_ratio() <= mesh_ratio) return count;
  }
  return nearest_count(pattern, points, 1);
}

std::size_t nearest_count(const Pattern& pattern, std::size_t points, int direction) {
  while (points > 0 && arrangements_of(pattern, points).empty()) points += direction;
  return points;
}

std::size_t roomy_count(const Pattern& pattern, int degree, std::size_t points, double mesh_ratio) {
  const std::int64_t wanted = (group_of(pattern.symmetry).invariants(degree) + 1) / 2;
  for (;; points += 1 + points / 200) {
    points = count_for_spread(pattern, points, mesh_ratio);
    const Arrangement best = arrangements_of(pattern, points).front();
    const auto for_axis = static_cast<std::size_t>(
        tuned::axis_margin * static_cast<double>(least_size_for_axis(best, degree)));
    if (points >= for_axis && best.spare_unknowns(degree) >= wanted) return points;
  }
}

std::size_t usual_count(const Pattern& pattern, int degree, double mesh_ratio) {
  // For these seven groups the manual promises the count.
  if (pattern.symmetry <= Symmetry::icosahedral)
    return count_for_spread(pattern, harmonic_count(degree), mesh_ratio);
  const int fold = group_of(pattern.symmetry).axial.fold;
  const double with_poles = 0.51 / std::sin(std::numbers::pi / std::max(fold, 2));
  // Under an axis of high order, so many leave the rings near the poles room to spread.
  const std::size_t least =
      std::max(harmonic_count(degree), 3 * fold * harmonic_count(degree) / 25);
  return roomy_count(pattern, degree, least, std::min(mesh_ratio, std::max(1.5, with_poles)));
}

}  // namespace tdesign
