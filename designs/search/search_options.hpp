#pragma once

#include "tdesign/designs/descent/solution.hpp"

namespace tdesign {

struct SearchOptions {
  DescentOptions descent;
  std::optional<std::size_t> points;  ///< Without it, any N near the least that the unknowns allow.
  bool fewest = false;                ///< Go on for ever smaller N.
  bool weighted = false;
  std::optional<Symmetry> symmetry;  ///< Without it, all are tried.
  Points keep;
  std::optional<Start> start;  ///< Without it, the points came from the user.
  std::uint64_t seed = 1;
  std::optional<double> max_mesh_ratio;
  double seconds = 0;  ///< The time limit, or zero; a search only plans by it.
  bool off_mirrors = false;

  /// Whether another start would be another set of points.
  bool starts_differ() const { return start && start != Start::spiral; }
};

}  // namespace tdesign
