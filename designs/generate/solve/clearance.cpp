#include "tdesign/designs/generate/solve/clearance.hpp"

#include "tdesign/designs/core/random.hpp"
#include "tdesign/designs/core/tuning.hpp"

namespace tdesign {

Clearance::Clearance(const Arrangement& arrangement, int degree) {
  for (const OrbitType& type : arrangement.types().on_mirrors) {
    for (const Isometry& g : arrangement.group().elements) {
      const Vec3 normal = g(type.normal);
      if (std::ranges::none_of(normals_, [&](Vec3 n) { return norm(cross(n, normal)) < 1e-9; }))
        normals_.push_back(normal);
    }
  }
  const double usual =
      arrangement.spare_unknowns(degree) > 0 ? tuned::mirror_clearance : tuned::rigid_clearance;
  // The mirrors round an axis of high order leave less room.
  const double least = usual * std::min(1.0, 4.0 / arrangement.group().axial.fold);
  least_ = least * mean_spacing(arrangement.size());
}

}  // namespace tdesign
