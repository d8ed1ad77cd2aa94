#include "tdesign/designs/start/repulsion.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <optional>

#include "tdesign/designs/base/zones.hpp"
#include "tdesign/designs/start/disc_zone.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

/// In diameters. What lies farther from a zone has no effect on it within 40 steps.
constexpr double zone_margin = 12;

/// A slight velocity of its own parts a disc from one that is rounded to the same place.
Vec3 first_velocity(std::size_t index, double diameter) {
  const auto part = [&](std::uint32_t factor) {
    return static_cast<std::uint32_t>(index * factor) * 0x1p-32 - 0.5;
  };
  return 0.02 * diameter * Vec3{part(3518319155), part(2882110345), part(2360945575)};
}

DiscZone discs_of(const Zones& zones, int zone, const Points& free, const Points& fixed,
                  const DiscForces& forces, double margin) {
  const double diameter = forces.diameter;
  using Role = DiscZone::Role;
  const auto moving = zones.around(zone, margin * diameter),
             present = zones.around(zone, (margin + 2) * diameter);
  const auto is_present = [&](Vec3 p) { return present.holds(p); };
  DiscZone discs(
      forces, std::ranges::count_if(free, is_present) + std::ranges::count_if(fixed, is_present));
  for (std::size_t i = 0; i < free.size(); ++i) {
    const Vec3 p = free[i];
    if (!is_present(p)) continue;
    const Role role = zones.of(p) == zone ? Role::own : moving.holds(p) ? Role::guest : Role::fixed;
    discs.add({p, first_velocity(i, diameter), role});
  }
  for (const Vec3 p : fixed) {
    if (is_present(p)) discs.add({p, {}, Role::fixed});
  }
  return discs;
}

}  // namespace

Points repel(Points free, const Points& fixed, const DiscLaw& law, const Team& team,
             const Watch& watch) {
  const std::size_t count = free.size() + fixed.size();
  const double spacing = std::sqrt(4 * std::numbers::pi / static_cast<double>(count)),
               diameter = law.diameter * spacing;
  const auto single = [](double number) { return static_cast<float>(number); };
  const DiscForces forces{single(diameter), single(law.stiffness), single(law.momentum),
                          single(law.core * spacing), single(law.core_stiffness)};
  // The zones do not depend on the threads, so neither do the points.
  const int wanted = count < 4000 ? 1 : 2 * static_cast<int>(std::ceil(1 / (125 * diameter)));
  const int each = (wanted + team.size() - 1) / team.size();
  const Zones zones(free, each * team.size());

  std::vector<std::optional<DiscZone>> own(each);
  parallel_for(each, 1, true, [&](std::size_t k) {
    own[k] = discs_of(zones, each * team.rank() + static_cast<int>(k), free, fixed, forces,
                      std::min<double>(zone_margin, law.steps));
  });
  for (int step = 0; step < law.steps && watch({"start", count, step}); ++step)
    parallel_for(each, 1, true, [&](std::size_t k) { own[k]->step(); });

  std::vector<std::size_t> starts(zones.count() + 1);
  for (const Vec3 p : free) ++starts[zones.of(p) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const auto part = [&](std::size_t first, std::size_t end) {
    return std::span(free).subspan(starts[first], starts[end] - starts[first]);
  };
  parallel_for(each, 1, true, [&](std::size_t k) {
    own[k]->copy_own(part(each * team.rank() + k, each * team.rank() + k + 1));
  });
  for (int member = 0; member < team.size(); ++member) {
    const auto points = part(each * member, each * (member + 1));
    team.broadcast({reinterpret_cast<double*>(points.data()), 3 * points.size()}, member);
  }
  return free;
}

}  // namespace tdesign
