#pragma once

#include "tdesign/designs/symmetry.hpp"

namespace tdesign {

/// A group as the transforms see it. They gain only from its axial subgroup H, so the icosahedral
/// groups are turned to have a five-fold z axis. The others stand as they are.
struct AxialView {
  AxialSymmetry axial;
  /// For each coset Hg, g and then the turn. The first is the turn alone.
  std::vector<Isometry> maps;
};

const AxialView& axial_view(Symmetry symmetry);

}  // namespace tdesign
