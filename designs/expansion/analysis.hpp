#pragma once

#include "tdesign/designs/expansion/fit.hpp"
#include "tdesign/designs/expansion/smooth_fit.hpp"

namespace tdesign {

/// Chooses the fit that analyse() needs, and applies it to one function after another.
class Analysis {
 public:
  /// Throws UndeterminedError or MemoryError. The arguments outlive this object.
  Analysis(const Samples& samples, int order, const HarmonicOptions& options);

  /// Whether project() is all that a fit takes.
  bool is_projection() const { return plain_ && plain_->is_exact(); }
  void project(std::span<const double> values, std::span<double> coefficients);

  /// The coefficients of a function's real part, and of its imaginary part if it has one. Throws
  /// UndeterminedError if a plain fit cannot be trusted.
  std::vector<std::vector<double>> fit(std::vector<std::vector<double>> parts);

 private:
  const Samples& samples_;
  int order_;
  std::optional<double> smoothing_;
  std::optional<Fit> plain_;
  std::unique_ptr<SmoothFit> smooth_;
};

}  // namespace tdesign
