#pragma once

#include "tdesign/designs/generate/solve/solution.hpp"
#include "tdesign/designs/symmetry/counts.hpp"

namespace tdesign {

/// Options that have been checked, with the degree, N and the start filled in. Without N, any count
/// near the least will do. Without a symmetry, all are tried. Without a start, the user gave
/// points.
struct Request : GenerateOptions {
  /// `keep` and `start_points` as orbits, with the group in its usual orientation.
  Kept kept;
  std::optional<Solution> given;

  /// The residual that must be reached.
  double goal() const { return tolerance.value_or(target_residual(degree)); }

  /// Whether another start would be another set of points.
  bool starts_differ() const { return start && start != Start::spiral; }

  Pattern pattern() const {
    return {symmetry.value_or(Symmetry::none), weighted, off_mirrors, kept};
  }
};

}  // namespace tdesign
