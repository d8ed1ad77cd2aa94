#include "tdesign/designs/generate/spread/penalty.hpp"

#include <algorithm>
#include <numbers>

#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

double chord_of(double angle) { return 2 * std::sin(std::min(angle, std::numbers::pi) / 2); }

/// Indices into all the points, which begin with the representatives.
struct SpreadTerms {
  std::vector<std::array<std::uint32_t, 2>> pairs;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  double covering = 0, closest = 4;  ///< An angle, and a squared chord.
};

/// Element after element for the orbits that move, and then the fixed points.
struct AllPoints {
  AllPoints(const Arrangement& arrangement, std::span<const Vec3> representatives) {
    points.reserve(arrangement.size());
    const auto& all_elements = arrangement.group().elements;
    for (std::uint32_t g = 0; g < all_elements.size(); ++g) {
      for (std::uint32_t i = 0; i < representatives.size(); ++i) {
        if (i < arrangement.mirror_orbits() &&
            std::ranges::count(arrangement.type(i).elements, g) == 0)
          continue;
        points.push_back(all_elements[g](representatives[i]));
        orbits.push_back(i);
        elements.push_back(static_cast<std::uint8_t>(g));
      }
    }
    const Points fixed = arrangement.fixed_points();
    points.insert(points.end(), fixed.begin(), fixed.end());
  }

  Points points;
  std::vector<std::uint32_t> orbits;  ///< These two stop before the fixed points.
  std::vector<std::uint8_t> elements;
  static_assert(4 * max_fold <= 256);
};

/// The pairs within the angle `reach`, and the triangles with a radius above `hole`, whose first
/// free orbit is in a range.
SpreadTerms list_terms(const PointTree& tree, std::span<const std::uint32_t> orbits,
                       std::size_t begin, std::size_t end, double reach, double hole) {
  const double squared_reach = std::pow(chord_of(reach), 2),
               squared_hole = std::pow(std::tan(std::min(hole, 1.5)), 2);
  SpreadTerms terms;
  Neighbours near;
  VoronoiCell cell;
  for (auto i = static_cast<std::uint32_t>(begin); i < end; ++i) {
    const auto is_later = [&](std::uint32_t j) { return j >= orbits.size() || orbits[j] >= i; };
    tree.find(tree.points()[i], 12, near);
    cell.settle(tree, near);
    terms.covering = std::max(terms.covering, cell.radius());
    if (near.count > 1) terms.closest = std::min(terms.closest, near.squared_chord[1]);
    for (std::size_t k = 0; k < near.count && near.squared_chord[k] < squared_reach; ++k) {
      if (near.index[k] != i && is_later(near.index[k])) terms.pairs.push_back({i, near.index[k]});
    }
    std::uint32_t before = cell.corners().back().neighbour;
    for (const auto& [a, b, after] : cell.corners()) {
      const std::uint32_t j = near.index[before], k = near.index[after];
      if (before > 0 && after > 0 && a * a + b * b > squared_hole && is_later(j) && is_later(k))
        terms.triangles.push_back({i, j, k});
      before = after;
    }
  }
  return terms;
}

}  // namespace

SpreadPenalty::SpreadPenalty(const Arrangement& arrangement, std::span<const Vec3> representatives,
                             double mesh_ratio, double separation)
    : places_(representatives.begin(), representatives.end()) {
  const AllPoints all(arrangement, representatives);
  const PointTree tree(all.points);
  constexpr std::size_t chunk = 256;
  std::vector<SpreadTerms> parts((arrangement.orbits + chunk - 1) / chunk);
  parallel_for(parts.size(), 1, parts.size() > 2, [&](std::size_t k) {
    parts[k] =
        list_terms(tree, all.orbits, k * chunk, std::min(arrangement.orbits, (k + 1) * chunk),
                   1.25 * separation, 0.85 * mesh_ratio * separation / 2);
  });

  const std::size_t orbits = arrangement.orbits;
  std::vector<std::uint32_t> known(all.points.size() - orbits);
  const auto to_places = [&](auto term) {
    for (std::uint32_t& point : term) {
      if (point < orbits) continue;
      std::uint32_t& place = known[point - orbits];
      if (place == 0) {
        place = static_cast<std::uint32_t>(places_.size());
        places_.push_back(all.points[point]);
        images_.push_back(
            point < all.orbits.size()
                ? Image{all.orbits[point], &arrangement.group().elements[all.elements[point]]}
                : Image{});
      }
      point = place;
    }
    return term;
  };
  double closest = 4;
  for (const SpreadTerms& part : parts) {
    for (const auto& pair : part.pairs) pairs_.push_back(to_places(pair));
    for (const auto& triangle : part.triangles) triangles_.push_back(to_places(triangle));
    covering_ = std::max(covering_, part.covering);
    closest = std::min(closest, part.closest);
  }
  closest_ = chord_angle(closest);
}

SpreadPenalty::Value SpreadPenalty::operator()(std::span<const Vec3> representatives,
                                               double mesh_ratio, double separation,
                                               std::span<Vec3> gradient) {
  const std::size_t orbits = representatives.size();
  std::ranges::copy(representatives, places_.begin());
  for (std::size_t k = 0; k < images_.size(); ++k) {
    const auto [orbit, element] = images_[k];
    if (element != nullptr) places_[orbits + k] = (*element)(representatives[orbit]);
  }
  forces_.assign(places_.size(), {});
  const auto push = [&](std::uint32_t i, Vec3 force) { forces_[i] = forces_[i] + force; };

  Value sum;
  const double least = chord_of(separation), least_slope = std::cos(separation / 2);
  for (const auto [i, j] : pairs_) {
    const Vec3 between = places_[i] - places_[j];
    const double square = dot(between, between);
    if (square >= least * least) continue;
    const double chord = std::sqrt(square), overlap = least - chord;
    sum.value += overlap * overlap / 2;
    sum.slope += overlap * least_slope;
    const Vec3 force = overlap / std::max(chord, 1e-300) * between;
    push(i, -1 * force);
    push(j, force);
  }

  const double hole = std::min(mesh_ratio * separation, std::numbers::pi) / 2;
  const double widest = std::sin(hole), widest_slope = mesh_ratio / 2 * std::cos(hole);
  for (const auto [i, j, k] : triangles_) {
    // The sides a, b and c lie opposite the corners i, j and k.
    const Vec3 b = places_[k] - places_[i], c = places_[j] - places_[i], a = b - c;
    const double aa = dot(a, a), bb = dot(b, b), cc = dot(c, c);
    const double at_i = aa * (bb + cc - aa), at_j = bb * (cc + aa - bb), at_k = cc * (aa + bb - cc);
    const double total = at_i + at_j + at_k;  // 16 times the squared area.
    if (aa * bb * cc <= widest * widest * total || !(total > 0)) continue;
    const double radius = std::sqrt(aa * bb * cc / total), excess = radius - widest;
    sum.value += 2 * excess * excess;
    sum.slope -= 4 * excess * widest_slope;
    // A corner moves the radius by its barycentric share in the centre.
    const Vec3 centre = 1 / total * (at_j * c + at_k * b);
    const double factor = 4 * excess / (radius * total);
    push(i, -factor * at_i * centre);
    push(j, factor * at_j * (c - centre));
    push(k, factor * at_k * (b - centre));
  }

  for (std::size_t k = 0; k < images_.size(); ++k) {
    const auto [orbit, element] = images_[k];
    if (element != nullptr) push(orbit, element->inverse(forces_[orbits + k]));
  }
  for (std::size_t i = 0; i < orbits; ++i) gradient[i] = tangential(forces_[i], representatives[i]);
  return sum;
}

}  // namespace tdesign
