#include "tdesign/designs/generate/spread/strip.hpp"

#include <algorithm>

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/generate/solve/own_zone.hpp"

namespace tdesign {

Strip::Strip(const Arrangement& whole, std::span<const Vec3> representatives, const Team& team)
    : team_(team),
      orbits_(whole.orbits),
      is_narrow_(splits_into_zones(whole, team) &&
                 orbits_ > 1000 * static_cast<std::size_t>(team.size())),
      seen_(whole),
      transformed_(whole),
      windows_(team.size(), {0, orbits_}) {
  if (!is_narrow_) return;
  // Discs reach 1.6 spacings, and none moves by more than a few.
  const double margin = 16 * mean_spacing(whole.size());
  const auto [begin, size] = team.share(orbits_, team.rank());
  const auto [low, high] = std::ranges::minmax(representatives.subspan(begin, size), {}, &Vec3::z);
  const auto is_near = [&, south = low.z - margin, north = high.z + margin](Vec3 p) {
    return south <= p.z && p.z <= north;
  };
  std::vector<double> ends(2 * windows_.size());
  ends[2 * team.rank()] =
      static_cast<double>(std::ranges::find_if(representatives, is_near) - representatives.begin());
  ends[2 * team.rank() + 1] =
      static_cast<double>(representatives.rend() -
                          std::find_if(representatives.rbegin(), representatives.rend(), is_near));
  team.sum(ends);
  for (std::size_t k = 0; k < windows_.size(); ++k)
    windows_[k] = {static_cast<std::size_t>(ends[2 * k]),
                   static_cast<std::size_t>(ends[2 * k + 1] - ends[2 * k])};
  seen_.orbits = windows_[team.rank()].size;
  transformed_.orbits = size;
  transformed_.axes = own_poles(whole, team);
}

Team::Share Strip::own() const {
  const auto [begin, size] = team_.share(orbits_, team_.rank());
  return {begin - first_seen(), size};
}

Points Strip::cut(Points all) const {
  if (!is_narrow_) return all;
  const auto seen = std::span(all).subspan(first_seen(), seen_.orbits);
  return {seen.begin(), seen.end()};
}

void Strip::exchange(std::span<Vec3> seen) const {
  const auto shared = [&](int mover, int viewer) {
    const Team::Share share = team_.share(orbits_, mover), window = windows_[viewer];
    const std::size_t begin = std::max(share.begin, window.begin);
    const std::size_t end = std::min(share.begin + share.size, window.begin + window.size);
    return entries_of(begin < end ? seen.subspan(begin - first_seen(), end - begin)
                                  : seen.first(0));
  };
  std::vector<std::span<double>> out, in;
  for (int member = 0; member < team_.size(); ++member) {
    out.push_back(shared(team_.rank(), member));
    in.push_back(shared(member, team_.rank()));
  }
  team_.exchange(out, in);
}

Points Strip::everyones(Points seen) const {
  if (!is_narrow_) return seen;
  Points all(orbits_);
  std::ranges::copy(seen, std::span(all).subspan(first_seen()).begin());
  for (int member = 0; member < team_.size(); ++member) {
    const auto [begin, size] = team_.share(orbits_, member);
    team_.broadcast(entries_of(std::span(all).subspan(begin, size)), member);
  }
  return all;
}

}  // namespace tdesign
