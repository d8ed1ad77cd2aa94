#include "tdesign/designs/symmetry/finder.hpp"

#include <algorithm>
#include <set>

#include "tdesign/designs/symmetry/group_table.hpp"
#include "tdesign/designs/symmetry/operations.hpp"

namespace tdesign {
namespace {

/// The images of a point, element by element, as indices into the set.
using Images = std::vector<std::uint32_t>;

/// Splits a set into the orbits of a group in one orientation.
class Splitter {
 public:
  Splitter(PointFinder& set, std::span<const double> weights, Symmetry symmetry,
           const Isometry& frame)
      : set_(set),
        weights_(weights),
        found_{frame, {.symmetry = symmetry, .weighted = !weights.empty()}},
        taken_(set.points().size()) {}

  std::optional<Orbits> run() && {
    Arrangement& arrangement = found_.arrangement;
    std::vector<Images> on_axes;
    for (std::size_t k = 0; k < arrangement.types().on_axes.size(); ++k) {
      Images images = images_of(arrangement.types().on_axes[k].origin);
      if (images.empty()) continue;
      arrangement.axes |= 1U << k;
      take(on_axes.emplace_back(std::move(images)));
    }
    std::array<std::vector<Images>, most_mirror_types + 1> by_type;
    for (std::uint32_t j = 0; j < taken_.size(); ++j) {
      if (taken_[j]) continue;
      Vec3 point = found_.frame.inverse(set_.points()[j]);
      const std::size_t type = find_type(point);
      take(by_type.at(type).emplace_back(images_of(point, j)));
      ++arrangement.orbits;
      if (type < most_mirror_types) ++arrangement.on_mirrors.at(type);
      if (count_ != arrangement.size()) return std::nullopt;
    }
    if (count_ != arrangement.size()) return std::nullopt;
    found_.places.resize(count_);
    const auto adds = [&](const std::vector<Images>& orbits) {
      return std::ranges::all_of(orbits, [&](const Images& images) { return add_orbit(images); });
    };
    if (!std::ranges::all_of(by_type, adds) || !adds(on_axes)) return std::nullopt;
    return std::move(found_);
  }

 private:
  const Group& group() const { return found_.arrangement.group(); }

  /// The images of a point, or none if one is missing from the set. The point `known` is among
  /// them, and needs no search.
  Images images_of(Vec3 point, std::optional<std::uint32_t> known = std::nullopt) {
    Images images;
    for (const Isometry& g : group().elements) {
      const Vec3 place = found_.frame(g(point));
      const auto image =
          known && norm(place - set_.points()[*known]) < 1e-14 ? known : set_.point_at(place);
      if (!image) return {};
      images.push_back(*image);
    }
    return images;
  }

  /// A point on a mirror becomes its image on the one that stands for that type.
  std::size_t find_type(Vec3& point) const {
    const auto& mirrors = found_.arrangement.types().on_mirrors;
    for (std::size_t k = 0; k < mirrors.size(); ++k) {
      for (const Isometry& g : group().elements) {
        if (2 * std::abs(dot(g(point), mirrors[k].normal)) > set_.tolerance()) continue;
        point = g(point);
        return k;
      }
    }
    return most_mirror_types;
  }

  void take(const Images& images) {
    for (const std::uint32_t j : images) {
      count_ += taken_[j] ? 0 : 1;
      taken_[j] = true;
    }
  }

  /// Returns whether its weights agree.
  bool add_orbit(const Images& images) {
    Vec3 sum;
    double weight = 0;
    for (std::uint32_t g = 0; g < images.size(); ++g) {
      const std::uint32_t j = images[g];
      found_.places[j] = {orbits_, g};
      sum = sum + group().elements[g].inverse(found_.frame.inverse(set_.points()[j]));
      if (weights_.empty()) continue;
      weight += weights_[j] / static_cast<double>(images.size());
      if (std::abs(weights_[j] - weights_[images[0]]) > 0.02) return false;
    }
    if (orbits_ < found_.arrangement.orbits)
      found_.configuration.representatives.push_back(
          normalised(found_.arrangement.type(orbits_).confined(sum)));
    if (!weights_.empty()) found_.configuration.weights.push_back(weight);
    ++orbits_;
    return true;
  }

  PointFinder& set_;
  std::span<const double> weights_;
  Orbits found_;
  std::vector<bool> taken_;
  std::size_t count_ = 0;
  std::uint32_t orbits_ = 0;
};

/// The orientations in which the operations could be those of the group, the usual one first.
std::vector<Isometry> frames_for(Symmetry symmetry, const Operations& operations) {
  const Group& group = group_of(symmetry);
  const auto& mirrors = orbit_types(symmetry).on_mirrors;
  const bool upright = !mirrors.empty() && std::abs(mirrors.front().normal.z) < 0.5;
  Points mains = group.axial.fold == 1 && !mirrors.empty() ? operations.mirrors : Points(), seconds;
  for (const auto [axis, fold] : operations.turns) {
    if (fold == group.axial.fold) mains.push_back(axis);
    if (fold == 2) seconds.push_back(axis);
  }
  std::vector<Isometry> frames(1);
  for (const Vec3 main : mains) {
    if (!group.axial.flip && !upright) {
      frames.push_back(frame_along(main, tangent_frame(main).u));
      continue;
    }
    for (const Vec3 second : group.axial.flip ? seconds : operations.mirrors) {
      if (std::abs(dot(main, second)) < 0.02)
        frames.push_back(frame_along(main, group.axial.flip ? second : cross(second, main)));
    }
  }
  return frames;
}

}  // namespace

struct SymmetryFinder::State {
  PointFinder set;
  std::span<const double> weights;
  std::optional<Operations> found;

  const Operations& operations() { return found ? *found : found.emplace(find_operations(set)); }
};

SymmetryFinder::SymmetryFinder(std::span<const Vec3> points, std::span<const double> weights,
                               double tolerance)
    : state_(new State{{points, tolerance}, weights}) {}

SymmetryFinder::~SymmetryFinder() = default;

std::optional<Orbits> SymmetryFinder::find(Symmetry symmetry, Orientation orientation) {
  const auto frames = orientation == Orientation::usual
                          ? std::vector<Isometry>(1)
                          : frames_for(symmetry, state_->operations());
  for (const Isometry& frame : frames) {
    if (auto orbits = Splitter(state_->set, state_->weights, symmetry, frame).run()) return orbits;
  }
  return std::nullopt;
}

std::optional<Orbits> SymmetryFinder::find_largest(Orientation orientation) {
  std::set<int> folds{1};
  for (const auto& turn : state_->operations().turns) folds.insert(turn.fold);
  std::vector<Symmetry> possible = all_point_groups();
  std::erase_if(possible, [&](Symmetry symmetry) { return folds.count(row_of(symmetry).n) == 0; });
  std::ranges::stable_sort(possible, std::greater{},
                           [](Symmetry symmetry) { return group_of(symmetry).order(); });
  for (const Symmetry symmetry : possible) {
    if (auto orbits = find(symmetry, orientation)) return orbits;
  }
  return std::nullopt;
}

}  // namespace tdesign
