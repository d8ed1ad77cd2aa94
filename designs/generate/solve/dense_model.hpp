#pragma once

#include "tdesign/designs/generate/solve/clearance.hpp"
#include "tdesign/designs/generate/solve/unknowns.hpp"
#include "tdesign/harmonics/kernels/zonal_rows.hpp"
#include "tdesign/lib/dense/panel_factor.hpp"
#include "tdesign/lib/minimise/levenberg_marquardt.hpp"

namespace tdesign {

/// The matrix J'J of the WeylProblem, in the tangent steps of the unknowns. It comes from the
/// kernel, summed over the group, so no basis of invariant harmonics is needed.
class DenseModel final : public GaussNewtonModel {
 public:
  DenseModel(int degree, const Unknowns& unknowns, Clearance clearance = {});

  std::size_t dimension() const override { return unknowns_.dimension(); }
  void linearise(std::span<const double> x, Matrix& normal) override;
  void linearise_in_single(std::span<const double> x, SingleFactor& normal);
  void to_local(std::span<const double> gradient, std::span<double> local) const override {
    chart_.to_local(gradient, local);
  }
  void to_step(std::span<const double> local, std::span<double> step) const override {
    chart_.to_step(local, step);
  }

 private:
  /// What an orbit that moves has in the matrix.
  struct Place {
    std::size_t first;  ///< Its first coordinate.
    bool has_second;
    double share;  ///< The sum over the group meets each point of a short orbit several times.
  };

  TangentFrame frame_at(const Points& points, std::size_t i) const;

  FramedColumns columns_of(const Points& points) const;

  template <class Normal>
  void fill(std::span<const double> x, Normal& normal);
  template <class Normal>
  void fill_weight_rows(const Points& points, const FramedColumns& columns,
                        std::span<const double> weights, Normal& normal) const;

  Unknowns unknowns_;
  Clearance clearance_;
  Unknowns::Chart chart_;
  std::vector<Place> places_;
  std::vector<Isometry> elements_;
  double factor_;
  ZonalTable for_tangents_, for_weights_;
};

}  // namespace tdesign
