#include "tdesign/designs/generate/solve/own_zone.hpp"

#include "tdesign/designs/geometry/zones.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {

bool splits_into_zones(const Arrangement& arrangement, const Team& team) {
  const bool is_plain =
      arrangement.is_cyclic() && arrangement.kept.empty() && !arrangement.weighted;
  return team.size() > 1 && (arrangement.group().order() == 1 || is_plain);
}

unsigned own_poles(const Arrangement& arrangement, const Team& team) {
  return arrangement.axes & ((team.rank() == 0 ? 1 : 0) | (team.rank() + 1 == team.size() ? 2 : 0));
}

OwnZone::OwnZone(const Unknowns& whole, std::vector<double>& x, const Team& team)
    : whole_(whole),
      team_(team),
      own_{.symmetry = whole.arrangement().symmetry,
           .axes = own_poles(whole.arrangement(), team),
           .weighted = whole.arrangement().weighted} {
  const std::span<const Vec3> free = whole.triples(std::span<const double>(x));
  const Points& all_kept = whole.arrangement().kept.points();
  const Zones zones(free, team.size());
  Points kept;
  std::vector<std::uint32_t> weights;
  for (std::uint32_t i = 0; i < free.size() + all_kept.size(); ++i) {
    const Vec3 p = i < free.size() ? free[i] : all_kept[i - free.size()];
    if (zones.of(p) != team.rank()) continue;
    if (i < free.size()) entries_.insert(entries_.end(), {3 * i, 3 * i + 1, 3 * i + 2});
    if (i >= free.size()) kept.push_back(p);
    if (own_.weighted) weights.push_back(static_cast<std::uint32_t>(whole.weight_entry(i)));
  }
  own_.orbits = entries_.size() / 3;
  own_.kept = std::move(kept);
  entries_.insert(entries_.end(), weights.begin(), weights.end());
  entries_.shrink_to_fit();
  std::vector<double> own(entries_.size());
  for (std::size_t k = 0; k < own.size(); ++k) own[k] = x[entries_[k]];
  x = std::move(own);
  return_freed_memory();
}

std::vector<double> OwnZone::everyones(std::span<const double> x) const {
  std::vector<double> all(whole_.size());
  for (std::size_t k = 0; k < x.size(); ++k) all[entries_[k]] = x[k];
  team_.sum(all);
  return all;
}

}  // namespace tdesign
