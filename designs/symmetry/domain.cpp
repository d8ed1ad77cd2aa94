#include "tdesign/designs/symmetry/domain.hpp"

#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

Domain::Domain(Symmetry symmetry) {
  const Vec3 centre = from_angles(1e-6, azimuth);
  for (const Isometry& g : std::span(group_of(symmetry).elements).subspan(1))
    walls_.push_back(normalised(centre - g(centre)));
}

Surroundings::Surroundings(const Arrangement& arrangement, Points representatives)
    : arrangement_(arrangement),
      domain_(arrangement.symmetry),
      fixed_(arrangement.fixed_points()),
      places_(std::move(representatives)) {}

void Surroundings::add_images(std::uint32_t orbit, double margin) {
  const Vec3 p = places_[orbit];
  double deepest = domain_.depth(p);
  Seat seat{};
  for (const std::uint32_t g : std::span(arrangement_.type(orbit).elements).subspan(1)) {
    const Isometry& element = arrangement_.group().elements[g];
    const double depth = domain_.depth(element(p));
    if (depth < -margin) continue;
    if (depth > deepest) seat = {orbit, static_cast<std::uint32_t>(places_.size()), &element};
    deepest = std::max(deepest, depth);
    places_.push_back(element(p));
  }
  if (seat.element != nullptr) seats_.push_back(seat);
}

void Surroundings::gather(double margin) {
  const std::size_t orbits = arrangement_.orbits;
  places_.resize(orbits);
  seats_.clear();
  // The images of a point deep inside lie as deep in other domains.
  constexpr std::size_t chunk = 4096;
  std::vector<std::vector<std::uint32_t>> shallow(
      arrangement_.group().order() > 1 ? (orbits + chunk - 1) / chunk : 0);
  parallel_for(shallow.size(), 1, true, [&](std::size_t k) {
    for (std::size_t i = k * chunk; i < std::min(orbits, (k + 1) * chunk); ++i) {
      if (domain_.depth(places_[i]) < margin) shallow[k].push_back(static_cast<std::uint32_t>(i));
    }
  });
  for (const auto& part : shallow) {
    for (const std::uint32_t orbit : part) add_images(orbit, margin);
  }
  std::ranges::copy_if(fixed_, std::back_inserter(places_),
                       [&](Vec3 p) { return domain_.depth(p) >= -margin; });
}

}  // namespace tdesign
