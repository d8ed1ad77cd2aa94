#pragma once

#include <memory>

#include "tdesign/harmonics/evaluator.hpp"

namespace tdesign {

/// Seconds spent in each stage of a FastTransform, and its latest grid.
struct StageTimes {
  double sorting = 0;                       ///< Placing the points on the grid.
  double legendre = 0;                      ///< The ring transform.
  double meridians = 0;                     ///< FFTs in theta.
  double spreading = 0, interpolation = 0;  ///< Each with its FFTs in phi.
  int grid_length = 0, window_width = 0;
};

/// The transform through an oversampled grid: O(t^3 + N) time, O(t^2 + N) memory. Plans and
/// buffers are kept between calls. Results repeat bit for bit for a given number of threads.
class FastTransform final : public Transform {
 public:
  /// The harmonics that `symmetry` cancels are left zero by adjoint(), and must be zero otherwise.
  explicit FastTransform(int degree, AxialSymmetry symmetry = {});
  ~FastTransform() override;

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
