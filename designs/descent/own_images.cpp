#include "tdesign/designs/descent/own_images.hpp"

#include "tdesign/designs/base/zones.hpp"
#include "tdesign/designs/descent/axial_view.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

OwnImages::OwnImages(const Arrangement& arrangement, Points& representatives, const Team& team)
    : arrangement_(arrangement), team_(team) {
  if (arrangement.group().order() == 1) {
    take_zone_of_points(representatives);
  } else {
    take_zone_of_images(representatives);
  }
}

void OwnImages::take_zone_of_points(Points& points) {
  const Zones zones(points, team_.size());
  for (const Vec3 p : arrangement_.kept) {
    if (zones.of(p) == team_.rank()) fixed_.push_back(p);
  }
  if (team_.size() > 1) {
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      if (zones.of(points[i]) == team_.rank()) orbits_.push_back(i);
    }
    Points own;
    own.reserve(orbits_.size() + fixed_.size());
    for (const std::uint32_t i : orbits_) own.push_back(points[i]);
    points = std::move(own);
    return_freed_memory();
  }
  moving_ = points.size();
}

void OwnImages::take_zone_of_images(const Points& representatives) {
  const AxialView& view = axial_view(arrangement_.symmetry);
  // Each coset is followed by itself turned over, if the axial subgroup can do that.
  const double x = view.axial.inversion ? -1 : 1,
               yz = view.axial.inversion || view.axial.flip ? -1 : 1;
  for (const Isometry& g : view.maps) maps_.insert(maps_.end(), {g, {x * g.x, yz * g.y, yz * g.z}});
  std::vector<Image> all;
  Points places;
  for (std::uint32_t map = 0; map < maps_.size(); map += 2) {
    for (std::uint32_t i = 0; i < representatives.size(); ++i) {
      all.push_back({i, maps_[map](representatives[i]).z < 0 ? map + 1 : map});
      places.push_back(maps_[all.back().map](representatives[i]));
    }
  }
  const Zones zones(places, team_.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (zones.of(places[k]) != team_.rank()) continue;
    images_.push_back(all[k]);
    multiplicities_.push_back(view.axial.order() * arrangement_.type(all[k].orbit).share());
  }
  moving_ = images_.size();
  for (const Vec3 p : arrangement_.fixed_points()) {
    const Vec3 place = maps_[maps_[0](p).z < 0 ? 1 : 0](p);
    if (zones.of(place) == team_.rank()) fixed_.push_back(place);
  }
  multiplicities_.resize(moving_ + fixed_.size(), 1);
}

void OwnImages::fill(std::span<const Vec3> representatives, Points& points) const {
  points.resize(moving_);
  parallel_for(moving_, 4096, true, [&](std::size_t k) {
    points[k] = maps_[images_[k].map](representatives[images_[k].orbit]);
  });
  points.insert(points.end(), fixed_.begin(), fixed_.end());
}

void OwnImages::gather(std::span<const Vec3> of_images, std::span<Vec3> moves) const {
  std::ranges::fill(moves, Vec3{});
  // The images' moves agree but for the transform's error.
  for (std::size_t k = 0; k < moving_; ++k) {
    const auto [orbit, map] = images_[k];
    moves[orbit] = moves[orbit] + maps_[map].inverse(of_images[k]);
  }
  team_.sum({reinterpret_cast<double*>(moves.data()), 3 * moves.size()});
  for (std::size_t i = 0; i < moves.size(); ++i) {
    // The linear model takes every orbit for a full one, so a short one must go further.
    const OrbitType& type = arrangement_.type(i);
    moves[i] = type.stabiliser /
               static_cast<double>(axial_view(arrangement_.symmetry).maps.size()) *
               type.confined(moves[i]);
  }
}

Points OwnImages::everyones(std::span<const Vec3> representatives) const {
  if (!are_representatives() || team_.size() == 1)
    return {representatives.begin(), representatives.end()};
  Points all(arrangement_.orbits);
  for (std::size_t k = 0; k < moving_; ++k) all[orbits_[k]] = representatives[k];
  team_.sum({reinterpret_cast<double*>(all.data()), 3 * all.size()});
  return all;
}

}  // namespace tdesign
