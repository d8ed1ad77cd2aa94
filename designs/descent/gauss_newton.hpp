#pragma once

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/harmonics/kernels/zonal_rows.hpp"
#include "tdesign/lib/levenberg_marquardt.hpp"

namespace tdesign {

/// J'J for DesignObjective, with two tangent coordinates for each orbit. It comes from the kernel,
/// summed over the group, so no basis of invariant harmonics is needed.
class DesignModel final : public GaussNewtonModel {
 public:
  DesignModel(int degree, const Arrangement& arrangement);

  std::size_t dimension() const override { return 2 * frames_.size(); }
  void linearise(std::span<const double> x, Matrix& normal) override;
  void to_local(std::span<const double> gradient, std::span<double> local) const override;
  void to_step(std::span<const double> local, std::span<double> step) const override;

  /// Modelled processor seconds for one Levenberg-Marquardt iteration, and its bytes.
  static double iteration_cost(int degree, const Arrangement& arrangement);
  static double memory(const Arrangement& arrangement);

 private:
  std::vector<Isometry> elements_;
  double factor_;
  ZonalSeries slope_, curvature_;
  std::vector<TangentFrame> frames_;  ///< Scaled by the length of each variable vector.
};

}  // namespace tdesign
