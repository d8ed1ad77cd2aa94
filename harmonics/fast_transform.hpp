#pragma once

#include <memory>

#include "tdesign/harmonics/fast/pipeline.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// The transform through an oversampled grid: O(t^3 + N) time, O(t^2 + N) memory. Plans and
/// buffers are kept between calls. Results repeat bit for bit for a given number of threads.
class FastTransform final : public Transform {
 public:
  /// The harmonics that `symmetry` cancels are left zero by adjoint(), and must be zero otherwise.
  /// Each member of `team` sets its own points. It gets the sums of all points at the orders that
  /// OrderShare gives it, with zeros elsewhere, and only those of an expansion are read.
  explicit FastTransform(int degree, AxialSymmetry symmetry = {}, const Team& team = one_process());
  ~FastTransform() override;

  /// Lets it work in single precision where that is accurate enough. adjoint() and synthesise() are
  /// then transposes to that precision only.
  void allow_single_precision();

  void set_points(std::span<const Vec3> points, double accuracy) override;
  void adjoint(std::span<const double> weights, Coefficients& sums) override;
  void synthesise(const Coefficients& expansion, std::span<double> values) override;
  void gradient(const Coefficients& expansion, std::span<Vec3> gradients) override;

  StageTimes& stage_times();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tdesign
