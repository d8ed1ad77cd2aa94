// Moving data between scattered points and the rows of the grid.
#pragma once

#include <span>
#include <utility>

#include "tdesign/harmonics/grid.hpp"
#include "tdesign/harmonics/vec3.hpp"
#include "tdesign/harmonics/window.hpp"

namespace tdesign {

/// Places points[begin, end) on the grid, in the same slots of `nodes`, and gives each its bin:
/// band * tiles + tile. Columns follow -phi, which turns the FFT's signs into those of
/// Coefficients.
void locate(const Grid& grid, std::span<const Vec3> points, std::size_t begin, std::size_t end,
            Node<double>* nodes, std::uint32_t* bins);
void locate(const Grid& grid, std::span<const Vec3> points, std::size_t begin, std::size_t end,
            Node<float>* nodes, std::uint32_t* bins);

/// The nodes of one band, and the band_reach stored rows that they touch, each aligned to a cache
/// line and starting at its left margin.
template <class Real>
struct Band {
  int number = 0;
  std::span<const Node<Real>> nodes;
  Real* const* in = nullptr;   ///< The rows to read,
  Real* const* out = nullptr;  ///< and those to add to.
};

/// The width of the window with which the Jacobian is applied. It gives about four digits.
inline constexpr int jacobian_width = 6;

/// The factors for what a point reads from the grid, before it spreads that again.
struct Gain {
  float of_slopes, of_value;
};

struct Respreading {
  float sines[Grid::band_rows + 1];  ///< The sines of theta at the edges of the band's rows.
  float least_sine;
  const Gain* gains;  ///< Null means 1 for the slopes and 0 for the value.
  float value_unit;   ///< A further factor for every value.
};

/// The kernels for one precision. Weights and results are indexed by Node::index.
template <class Real>
struct Gridding {
  /// Adds a window for each node. Null weights mean ones.
  void (*spread)(const Window& window, const Band<Real>& band, const double* weights);

  void (*values)(const Window& window, const Band<Real>& band, double* values);

  /// Sets x and y to the derivatives per row and per column, for the indices that `slopes` has.
  void (*slopes)(const Window& window, const Band<Real>& band, std::span<Vec3> slopes);

  /// The transposes of the last two: x and y are the amounts per row and per column, and z that of
  /// the value. This and the next are for single precision and a window of `jacobian_width`.
  void (*spread_slopes)(const Window& window, const Band<Real>& band, const Vec3* amounts);

  /// Takes those derivatives, divides the second by max(sin theta, least_sine)^2, and spreads both
  /// by the transpose. With gains, it does so for the value too.
  void (*respread)(const Window& window, const Band<Real>& band, const Respreading& how);
};

/// The kernels for the instruction set in use, in both precisions.
std::pair<Gridding<double>, Gridding<float>> gridding_kernels();

}  // namespace tdesign
