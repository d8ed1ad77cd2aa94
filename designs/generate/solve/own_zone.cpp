#include "tdesign/designs/generate/solve/own_zone.hpp"

#include "tdesign/designs/geometry/zones.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {

OwnZone::OwnZone(const Unknowns& whole, std::vector<double>& x, const Team& team)
    : whole_(whole), team_(team), own_{.weighted = whole.arrangement().weighted} {
  const std::span<const Vec3> free = whole.triples(std::span<const double>(x));
  const Points& all_kept = whole.arrangement().kept.points();
  const Zones zones(free, team.size());
  Points kept;
  std::vector<std::uint32_t> weights;
  for (std::uint32_t i = 0; i < whole.total(); ++i) {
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
