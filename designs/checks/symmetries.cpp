#include "tdesign/designs/checks/symmetries.hpp"

#include <algorithm>
#include <numbers>
#include <optional>

#include "tdesign/designs/base/neighbours.hpp"

namespace tdesign {
namespace {

/// The rotation that takes the z axis to `z`, and the x axis towards `x`.
Isometry frame_along(Vec3 z, Vec3 x) {
  x = normalised(tangential(x, z));
  const Vec3 y = cross(z, x);
  return {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}};
}

struct Turn {
  Vec3 axis;
  double angle;
};

class SymmetryFinder {
 public:
  SymmetryFinder(std::span<const Vec3> points, std::span<const double> weights, double tolerance,
                 std::size_t most_turns = SIZE_MAX)
      : points_(points), weights_(weights), tolerance_(tolerance), tree_(points) {
    find_turns(most_turns);
  }

  std::optional<Orbits> find(Symmetry symmetry) {
    if (auto usual = split(symmetry, {})) return usual;
    const AxialSymmetry axial = group_of(symmetry).axial;
    for (const Turn& main : turns_) {
      if (axial.fold == 1 || !is_by(main, axial.fold)) continue;
      for (const Turn& half : turns_) {
        const bool across = is_by(half, 2) && std::abs(dot(main.axis, half.axis)) < 0.05;
        if (axial.flip ? !across : &half != &main) continue;
        const Vec3 x = axial.flip ? half.axis : tangent_frame(main.axis).u;
        if (auto turned = split(symmetry, frame_along(main.axis, x))) return turned;
      }
    }
    return std::nullopt;
  }

 private:
  static bool is_by(const Turn& turn, int fold) {
    return std::abs(turn.angle - 2 * std::numbers::pi / fold) < 0.02;
  }

  std::optional<std::uint32_t> point_at(Vec3 place) {
    tree_.find(place, 1, near_);
    if (near_.squared_chord[0] > tolerance_ * tolerance_) return std::nullopt;
    return near_.index[0];
  }

  /// The points whose neighbours are as far as those of `model` are. Very many show a set that is
  /// too regular, or too rough, to tell anything by.
  Points alike(Vec3 model) {
    constexpr std::size_t neighbours = 7, most = 3000;
    Neighbours wanted;
    tree_.find(model, neighbours, wanted);
    Points found;
    for (const Vec3 p : points_) {
      tree_.find(p, neighbours, near_);
      double gap = 0;
      for (std::size_t k = 0; k < near_.count; ++k)
        gap = std::max(
            gap, std::abs(std::sqrt(near_.squared_chord[k]) - std::sqrt(wanted.squared_chord[k])));
      if (gap <= tolerance_ && found.size() < most) found.push_back(p);
    }
    return found;
  }

  /// A rotation is fixed by where it takes two points, best at right angles.
  void find_turns(std::size_t most) {
    const Vec3 a = points_[points_.size() / 3];
    const Vec3 b =
        *std::ranges::min_element(points_, {}, [&](Vec3 p) { return std::abs(dot(a, p)); });
    if (std::abs(dot(a, b)) > 0.99) return;
    const Isometry from = frame_along(a, b);
    const Points like_b = alike(b);
    for (const Vec3 new_a : alike(a)) {
      if (turns_.size() > most) return;
      for (const Vec3 new_b : like_b) {
        if (std::abs(dot(new_a, new_b) - dot(a, b)) > tolerance_) continue;
        const Isometry to = frame_along(new_a, new_b);
        const auto rotate = [&](Vec3 p) { return to(from.inverse(p)); };
        bool fits = true;
        for (std::size_t k = 0; k < 24 && fits; ++k)
          fits = point_at(rotate(points_[k * points_.size() / 24])).has_value();
        if (fits) add_turn(rotate({1, 0, 0}), rotate({0, 1, 0}), rotate({0, 0, 1}));
      }
    }
  }

  /// From the images of the coordinate axes. R + R' - 2 cos(angle) I is a multiple of axis axis'.
  void add_turn(Vec3 x, Vec3 y, Vec3 z) {
    const double twice_cosine = x.x + y.y + z.z - 1;
    if (twice_cosine > 1) return;
    const Vec3 axis = std::max({Vec3{2 * x.x - twice_cosine, x.y + y.x, x.z + z.x},
                                Vec3{x.y + y.x, 2 * y.y - twice_cosine, y.z + z.y},
                                Vec3{x.z + z.x, y.z + z.y, 2 * z.z - twice_cosine}},
                               [](Vec3 v, Vec3 w) { return dot(v, v) < dot(w, w); });
    const double twice_sine = norm(Vec3{y.z - z.y, z.x - x.z, x.y - y.x});
    turns_.push_back({normalised(axis), std::atan2(twice_sine, twice_cosine)});
  }

  /// The images of `point`, element by element, as indices; none if one is missing.
  std::vector<std::uint32_t> orbit_of(Vec3 point, const Group& group, const Isometry& frame) {
    std::vector<std::uint32_t> images;
    for (const Isometry& g : group.elements) {
      const auto image = point_at(frame(g(point)));
      if (!image) return {};
      images.push_back(*image);
    }
    return images;
  }

  std::optional<Orbits> split(Symmetry symmetry, const Isometry& frame) {
    const Group& group = group_of(symmetry);
    Orbits found{frame, {.symmetry = symmetry, .weighted = !weights_.empty()}};
    std::vector<std::vector<std::uint32_t>> orbits, on_axes;
    std::vector<bool> taken(points_.size());
    std::size_t count = 0;
    const auto take = [&](std::span<const std::uint32_t> images) {
      for (const std::uint32_t j : images) {
        count += taken[j] ? 0 : 1;
        taken[j] = true;
      }
    };
    for (std::size_t k = 0; k < group.axis_orbits.size(); ++k) {
      const auto images = orbit_of(group.axis_orbits[k].front(), group, frame);
      if (images.empty()) continue;
      found.arrangement.axes |= 1U << k;
      take(on_axes.emplace_back(images));
    }
    for (std::size_t j = 0; j < points_.size(); ++j) {
      if (taken[j]) continue;
      const auto images = orbit_of(frame.inverse(points_[j]), group, frame);
      take(orbits.emplace_back(images));
      found.arrangement.orbits = orbits.size();
      if (count != found.arrangement.size()) return std::nullopt;
    }
    orbits.insert(orbits.end(), on_axes.begin(), on_axes.end());
    return average(std::move(found), orbits);
  }

  std::optional<Orbits> average(Orbits found,
                                std::span<const std::vector<std::uint32_t>> orbits) const {
    const Group& group = found.arrangement.group();
    found.places.resize(points_.size());
    for (std::uint32_t i = 0; i < orbits.size(); ++i) {
      Vec3 sum;
      double weight = 0;
      for (std::uint32_t g = 0; g < group.order(); ++g) {
        const std::uint32_t j = orbits[i][g];
        found.places[j] = {i, g};
        sum = sum + group.elements[g].inverse(found.frame.inverse(points_[j]));
        if (weights_.empty()) continue;
        weight += weights_[j] / static_cast<double>(group.order());
        if (std::abs(weights_[j] - weights_[orbits[i][0]]) > 0.02) return std::nullopt;
      }
      if (i < found.arrangement.orbits)
        found.configuration.representatives.push_back(normalised(sum));
      if (!weights_.empty()) found.configuration.weights.push_back(weight);
    }
    return found;
  }

  std::span<const Vec3> points_;
  std::span<const double> weights_;
  double tolerance_;
  PointTree tree_;
  Neighbours near_;
  std::vector<Turn> turns_;
};

}  // namespace

std::vector<Orbits> find_symmetries(std::span<const Vec3> points, std::span<const double> weights,
                                    double tolerance) {
  SymmetryFinder finder(points, weights, tolerance);
  std::vector<Orbits> all;
  for (std::size_t k = symmetry_names.names.size(); k-- > 0;) {
    if (auto orbits = finder.find(static_cast<Symmetry>(k))) all.push_back(std::move(*orbits));
  }
  return all;
}

std::optional<Orbits> find_symmetry(Symmetry symmetry, std::span<const Vec3> points,
                                    std::span<const double> weights, double tolerance) {
  return SymmetryFinder(points, weights, tolerance, 240).find(symmetry);
}

}  // namespace tdesign
