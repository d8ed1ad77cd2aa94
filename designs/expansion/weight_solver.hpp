#pragma once
#include "tdesign/designs/core/monitor.hpp"

namespace tdesign {

struct WeightSolution {
  std::vector<double> weights;  ///< With a mean near 1.
  double residual = 0;
};

/// The weights nearest to 1 that make the points exact to `degree`, or else the best that were
/// found. It is a linear problem, solved through the transforms. Throws MemoryError.
WeightSolution solve_for_weights(std::span<const Vec3> points, int degree, double aim,
                                 const Watch& watch);

}  // namespace tdesign
