// sigma_min by Lanczos's method, through the transforms and without a matrix.
#pragma once

#include <functional>

#include "tdesign/designs/symmetry/axial_orbits.hpp"

namespace tdesign {

struct LanczosLimits {
  double seconds = 0;           ///< Modelled, for one processor.
  bool gives_up_early = false;  ///< Whether to stop once the time seems too short.
  /// Whether two digits are enough. The transforms then work in single precision.
  bool rough = false;
};

/// There is no result if it has not converged within the limits, or `proceed` has returned false.
std::optional<double> sigma_by_lanczos(const AxialOrbits& orbits, int degree, LanczosLimits limits,
                                       const std::function<bool()>& proceed);

/// The modelled seconds of one step.
double lanczos_step_cost(int degree, std::size_t points);

}  // namespace tdesign
