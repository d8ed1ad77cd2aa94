#pragma once

#include "tdesign/harmonics/fast/band_sweep.hpp"
#include "tdesign/harmonics/fast/ring_transform.hpp"
#include "tdesign/harmonics/transform.hpp"

namespace tdesign {

/// Seconds spent in each stage of a Pipeline, and its latest grid.
struct StageTimes {
  double sorting = 0;                       ///< Placing the points on the grid.
  double orders = 0;                        ///< The ring transform, with the FFTs in theta.
  double spreading = 0, interpolation = 0;  ///< Each with its FFTs in phi.
  int grid_length = 0, window_width = 0;
};

/// The fast transform's stages in one precision: points, rows of the grid, rings, coefficients.
///
/// Each member of the team has points of its own, and the orders that OrderShare gives it. It holds
/// only the rows that its points touch, so these should lie in a band of latitudes. All members
/// make the same calls.
template <class Real>
class Pipeline {
 public:
  /// Fills or reads one order's cosine and sine for each degree from m up. They are called from
  /// several threads, for this member's orders that the symmetry leaves.
  using Source = std::function<void(int m, std::span<Real> pairs)>;
  using Sink = std::function<void(int m, std::span<const Real> pairs)>;

  /// `team` and `times` outlive this object.
  Pipeline(int degree, AxialSymmetry symmetry, const Team& team, StageTimes& times);
  ~Pipeline();

  /// `accuracy` is that of Transform::set_points, or else all members give the same grid, with
  /// the periods of the symmetry.
  void set_points(std::span<const Vec3> points, double accuracy);
  void set_points(std::span<const Vec3> points, const Grid& grid);

  /// These work as those of Transform do. Null weights mean ones.
  void adjoint(const double* weights, const Sink& sums);
  void synthesise(const Source& expansion, double* values);

  /// `points` are those that were set. Where sin theta is below `least_sine`, the eastward part is
  /// too small by the square of their ratio, which keeps its error bounded.
  void gradient(const Source& expansion, std::span<const Vec3> points, double least_sine,
                std::span<Vec3> gradients);

  /// The adjoint of gradient() for the first moves.size() points, plus that of synthesise() unless
  /// `amounts` is empty. This and the next need single precision and `jacobian_width`.
  void adjoint_gradient(std::span<const Vec3> points, std::span<const Vec3> moves,
                        std::span<const double> amounts, double least_sine, const Sink& sums);

  /// gradient() and synthesise(), and then their adjoints, in one sweep. Each point has a gain
  /// between the two. Without gains, it is the gradient alone.
  void gradient_and_back(const Source& expansion, std::span<const Gain> gains, double least_sine,
                         const Sink& sums);

 private:
  struct Plan;
  void to_rows(const Source& expansion);
  void from_rows(const RowSpectra<Real>& spectra, const Sink& sums);
  std::span<Real> pairs_of(int m, int worker);
  void expect_workers();

  int degree_;
  AxialSymmetry symmetry_;
  const Team& team_;
  StageTimes& times_;
  RingTransform<Real> rings_;
  RowSpectra<Real> spectra_, second_spectra_;
  SortedNodes<Real> nodes_;
  std::unique_ptr<Plan> plan_;
  Buffer<Real> pairs_;
};

template <>
void Pipeline<float>::adjoint_gradient(std::span<const Vec3> points, std::span<const Vec3> moves,
                                       std::span<const double> amounts, double least_sine,
                                       const Sink& sums);
template <>
void Pipeline<float>::gradient_and_back(const Source& expansion, std::span<const Gain> gains,
                                        double least_sine, const Sink& sums);

}  // namespace tdesign
