#include "tdesign/designs/generate/solve/orbit_images.hpp"

#include "tdesign/designs/geometry/zones.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {

AxialView axial_view(Symmetry symmetry, EvaluatorKind kind) {
  const Group& group = group_of(symmetry);
  if (kind == EvaluatorKind::pairwise) return {{}, group.elements};
  if (group.order() % 5 != 0 || group.axial.fold % 5 == 0) return {group.axial, group.cosets};
  const Vec3 z = group.axis_orbits.front().front();
  const Vec3 x = std::ranges::min(group.axis_orbits.back(), {},
                                  [&](Vec3 two_fold) { return std::abs(dot(two_fold, z)); });
  AxialView view{{5, group.axial.inversion, true}, {}};
  for (const Isometry& g : group.elements) {
    // The elements of a coset bring the same axis upright.
    const Isometry map{g.inverse(x), g.inverse(cross(z, x)), g.inverse(z)};
    const auto is_alike = [&](const Isometry& known) {
      return std::abs(dot(known.z, map.z)) > 0.9;
    };
    if (std::ranges::none_of(view.maps, is_alike)) view.maps.push_back(map);
  }
  return view;
}

OrbitImages::OrbitImages(const Unknowns& unknowns, EvaluatorKind kind)
    : unknowns_(unknowns),
      view_(axial_view(unknowns.arrangement().symmetry, kind)),
      orbits_(static_cast<std::uint32_t>(unknowns.arrangement().orbits)),
      moving_(orbits_ * view_.maps.size()),
      fixed_(unknowns.arrangement().fixed_points()),
      fixed_orbits_(unknowns.arrangement().fixed_orbits()) {
  for (Vec3& p : fixed_) p = view_.maps[0](p);
}

void OrbitImages::keep_zone(std::span<const double> x, const Team& team) {
  const double along = view_.axial.inversion ? -1 : 1,
               across = view_.axial.inversion || view_.axial.flip ? -1 : 1;
  const auto over = [&](Vec3 p) { return Vec3{along * p.x, across * p.y, across * p.z}; };
  const auto cosets = static_cast<std::uint32_t>(view_.maps.size());
  for (std::uint32_t c = 0; c < cosets; ++c) {
    const Isometry g = view_.maps[c];
    view_.maps.push_back({along * g.x, across * g.y, across * g.z});
  }
  place(x, true);
  const Points places = std::move(points_);
  Points northern = places;
  for (Vec3& p : northern) p = p.z < 0 ? over(p) : p;
  const Zones zones({northern.data(), moving_}, team.size());
  std::vector<Image> own;
  std::vector<std::size_t> own_orbits;
  fixed_.clear();
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (zones.of(northern[k]) != team.rank()) continue;
    if (k < moving_) {
      own.push_back({image(k).orbit, image(k).map + (places[k].z < 0 ? cosets : 0)});
    } else {
      fixed_.push_back(northern[k]);
      own_orbits.push_back(orbit(k));
    }
  }
  listed_ = std::move(own);
  fixed_orbits_ = std::move(own_orbits);
  moving_ = listed_.size();
}

std::span<const Vec3> OrbitImages::place(std::span<const double> x, bool unit) {
  if (unit && fixed_.empty() && view_.maps.size() == 1) return unknowns_.triples(x);
  points_.resize(size());
  parallel_for(moving_, 4096, true, [&](std::size_t k) {
    const auto [orbit, map] = image(k);
    const Vec3 p = unit ? unknowns_.triples(x)[orbit] : unknowns_.point(x, orbit);
    points_[k] = map == 0 && !is_turned() ? p : view_.maps[map](p);
  });
  std::ranges::copy(fixed_, std::span(points_).subspan(moving_).begin());
  return points_;
}

}  // namespace tdesign
