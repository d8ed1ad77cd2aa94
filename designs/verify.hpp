// Deciding whether a point set is a design.
#pragma once

#include <functional>
#include <span>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/options.hpp"

namespace tdesign {

struct VerifyOptions {
  std::optional<int> degree;  ///< By default, the last degree before the residual jumps.
  double tolerance = default_tolerance;
  SigmaMode sigma = SigmaMode::automatic;
  /// The processor time that SigmaMode::automatic may spend. It is modelled, and not read from a
  /// clock.
  double seconds = 12;
  bool strength = true;  ///< Also find the highest degree within the tolerance.
  bool geometry = true;  ///< Also measure how evenly the points are spread.
  /// The standard deviation that rounding left in each coordinate, as read() reports it.
  std::optional<double> coordinate_error;
  int threads = 0;                ///< Zero takes the cores that the process may use.
  std::function<bool()> proceed;  ///< Asked during the search for sigma_min; false cuts it short.
  std::vector<double> weights;    ///< One for each point, with any positive sum; empty if equal.
  double weight_error = 0;        ///< As coordinate_error, relative to the mean weight.
  /// The program sets this to share the work among MPI ranks. All pass the same points and options,
  /// except for `sigma`.
  const Team* team = &one_process();
  /// Also find the point group, and try to complete a set that has no degree.
  bool explain = false;
  std::vector<Shell> shells;  ///< Each is also judged by itself.
};

/// Computes the residual of these unit vectors with their weights, and gives the verdict. Throws
/// InputError or MemoryError.
Report verify(std::span<const Vec3> points, const VerifyOptions& options = {});

}  // namespace tdesign
