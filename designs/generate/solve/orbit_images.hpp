// The points that a transform is handed for an arrangement.
#pragma once

#include "tdesign/designs/generate/solve/unknowns.hpp"
#include "tdesign/harmonics/evaluator.hpp"

namespace tdesign {

/// A group as the transforms see it. They gain only from its axial subgroup H, so the icosahedral
/// groups are turned to have a five-fold z axis. The others stand as they are.
struct AxialView {
  AxialSymmetry axial;
  /// One map for each coset Hg: first g, and then that turn of the axis. The first map is the turn
  /// alone.
  std::vector<Isometry> maps;
};

/// The pair sum gains from no symmetry, so for it H is trivial.
AxialView axial_view(Symmetry symmetry, EvaluatorKind kind = EvaluatorKind::fast);

/// The points that a transform is handed: for each coset, one image of each orbit that moves, and
/// then all the fixed points.
class OrbitImages {
 public:
  /// `unknowns` outlives this object.
  OrbitImages(const Unknowns& unknowns, EvaluatorKind kind);

  /// Keeps this member's zone of latitude. Each image is first taken to the north where the group
  /// allows, which halves the transform's grid.
  void keep_zone(std::span<const double> x, const Team& team);

  /// Computes the images. If there is one for each orbit and no fixed point, and the triples of x
  /// have `unit` length, the result is a view of x itself.
  std::span<const Vec3> place(std::span<const double> x, bool unit);

  AxialSymmetry axial() const { return view_.axial; }
  bool is_turned() const { return view_.maps[0].z.z != 1; }
  std::size_t moving() const { return moving_; }
  std::size_t size() const { return moving_ + fixed_.size(); }

  /// The place of an image's orbit among the weights.
  std::size_t orbit(std::size_t k) const {
    return k < moving_ ? image(k).orbit : fixed_orbits_[k - moving_];
  }

  /// What takes the orbit's representative to an image that moves.
  const Isometry& map(std::size_t k) const { return view_.maps[image(k).map]; }

  /// How many of the N points an image stands for.
  double multiplicity(std::size_t k) const {
    return k < moving_ ? view_.axial.order() * unknowns_.share(image(k).orbit) : 1;
  }

 private:
  struct Image {
    std::uint32_t orbit, map;
  };
  Image image(std::size_t k) const {
    const auto at = static_cast<std::uint32_t>(k);
    return !listed_.empty() ? listed_[k]
           : at < orbits_   ? Image{at, 0}
                            : Image{at % orbits_, at / orbits_};
  }

  const Unknowns& unknowns_;
  AxialView view_;
  std::uint32_t orbits_;
  std::size_t moving_;
  std::vector<Image> listed_;  ///< The images in this rank's zone, if keep_zone() was called.
  Points fixed_, points_;
  std::vector<std::size_t> fixed_orbits_;
};

}  // namespace tdesign
