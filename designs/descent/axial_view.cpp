#include "tdesign/designs/descent/axial_view.hpp"

#include <algorithm>

#include "tdesign/designs/base/group_table.hpp"
#include "tdesign/designs/base/made_once.hpp"

namespace tdesign {
namespace {

AxialView along_five_fold_axis(const Group& group) {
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

}  // namespace

const AxialView& axial_view(Symmetry symmetry) {
  static MadeOnce<AxialView, symmetry_slots> views;
  return views.get(static_cast<std::size_t>(symmetry), [&] {
    const Group& group = group_of(symmetry);
    const bool slanted = group.order() % 5 == 0 && group.axial.fold % 5 != 0;
    return slanted ? along_five_fold_axis(group) : AxialView{group.axial, group.cosets};
  });
}

}  // namespace tdesign
