#include "tdesign/designs/symmetry/orbit_types.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/core/made_once.hpp"
#include "tdesign/designs/symmetry/group_table.hpp"

namespace tdesign {
namespace {

bool coincide(Vec3 a, Vec3 b) { return norm(a - b) < 1e-9; }
bool are_parallel(Vec3 a, Vec3 b) { return norm(cross(a, b)) < 1e-9; }

/// Completes the type of the orbit through `point`.
OrbitType with_orbit(OrbitType type, const Group& group, Vec3 point) {
  Points images;
  for (std::uint32_t g = 0; g < group.order(); ++g) {
    const Vec3 image = group.elements[g](point);
    if (std::ranges::any_of(images, [&](Vec3 p) { return coincide(p, image); })) continue;
    images.push_back(image);
    type.elements.push_back(g);
  }
  type.stabiliser = static_cast<int>(group.order() / images.size());
  return type;
}

/// I - g is twice the product of the normal with itself.
Vec3 normal_of(const Isometry& g) {
  return normalised(std::max({Vec3{1, 0, 0} - g.x, Vec3{0, 1, 0} - g.y, Vec3{0, 0, 1} - g.z},
                             [](Vec3 a, Vec3 b) { return dot(a, a) < dot(b, b); }));
}

OrbitType mirror_type(const Group& group, std::uint32_t reflection) {
  OrbitType type{.freedom = 1,
                 .normal = normal_of(group.elements[reflection]),
                 .reflection = reflection,
                 .mirror = group.elements[reflection]};
  const auto keeps_plane = [&](const Isometry& g) {
    return are_parallel(g(type.normal), type.normal);
  };
  const auto keepers = static_cast<int>(std::ranges::count_if(group.elements, keeps_plane));
  type.planes = static_cast<int>(group.order()) / keepers;
  type.arc = 4 * std::numbers::pi / keepers;
  // If an element reverses the circle, the arc begins where that one leaves a point alone.
  type.origin = tangent_frame(type.normal).u;
  for (const Points& orbit : group.axis_orbits) {
    for (const Vec3 p : orbit) {
      const auto holds = [&](const Isometry& g) { return keeps_plane(g) && coincide(g(p), p); };
      if (coincide(type.mirror(p), p) && std::ranges::count_if(group.elements, holds) > 2)
        type.origin = p;
    }
  }
  const Vec3 usual = type.along_arc(0.1234);
  return with_orbit(std::move(type), group, usual);
}

OrbitTypes make_types(const Group& group) {
  OrbitTypes types{.general = with_orbit({}, group, normalised({0.91, 0.0123, 0.39}))};
  for (std::uint32_t k = 0; k < group.order(); ++k) {
    const Isometry& g = group.elements[k];
    if (g.determinant() > 0 || g.x.x + g.y.y + g.z.z < 1 - 1e-9) continue;
    const auto is_known = [&](const OrbitType& type) {
      return std::ranges::any_of(group.elements, [&](const Isometry& h) {
        return are_parallel(h(type.normal), normal_of(g));
      });
    };
    if (std::ranges::none_of(types.on_mirrors, is_known))
      types.on_mirrors.push_back(mirror_type(group, k));
  }
  for (const Points& orbit : group.axis_orbits) {
    types.on_axes.push_back(
        with_orbit({.freedom = 0, .origin = orbit.front()}, group, orbit.front()));
    unsigned& through = types.mirrors_through.emplace_back();
    for (std::size_t k = 0; k < types.on_mirrors.size(); ++k) {
      const auto lies_on = [&](Vec3 p) { return coincide(types.on_mirrors[k].mirror(p), p); };
      through |= std::ranges::any_of(orbit, lies_on) ? 1U << k : 0;
    }
  }
  return types;
}

}  // namespace

Vec3 OrbitType::along_arc(double share) const {
  return normalised(
      confined(std::cos(share * arc) * origin + std::sin(share * arc) * cross(normal, origin)));
}

const OrbitTypes& orbit_types(Symmetry symmetry) {
  static MadeOnce<OrbitTypes, symmetry_slots> types;
  return types.get(static_cast<std::size_t>(symmetry),
                   [&] { return make_types(group_of(symmetry)); });
}

}  // namespace tdesign
