// Between the values of a function at points and its coefficients in the spherical harmonics.
//
//   const auto coefficients = tdesign::analyse(design.points, values, 10);
//   const auto again = tdesign::synthesise(design.points, coefficients, 10);
//
// The `order` L is the highest degree of the harmonics. There are (L + 1)^2 of them, and place
// l (l + 1) + m holds degree l and order m. K functions at once make a row-major matrix with a
// column for each: N x K values, or (L + 1)^2 x K coefficients.
#pragma once

#include <complex>
#include <functional>
#include <span>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {

/// All but the last are real, with sin |m| phi for m < 0, and have no Condon-Shortley phase.
enum class Convention {
  orthonormal,  ///< The integral of each square is 1. Degree 1 is a multiple of (y, z, x).
  n3d,          ///< Those times sqrt(4 pi).
  sn3d,         ///< Those times sqrt(4 pi / (2l + 1)), as in AmbiX.
  e3nn,         ///< Orthonormal at the point (z, x, y), so degree 1 is a multiple of (x, y, z).
  complex,      ///< Orthonormal, with exp(i m phi) and the phase. It needs complex numbers.
};
inline constexpr Names<Convention, 5> convention_names{
    "convention", {"orthonormal", "n3d", "sn3d", "e3nn", "complex"}};

struct HarmonicOptions {
  Convention convention = Convention::orthonormal;
  /// The weights of the fit, one for each point, with any positive sum. Empty means equal ones.
  std::span<const double> weights;
  /// A degree to which verify() has found these points and weights exact to machine precision,
  /// such as exact_degree_of() gives. If it is 2L or more, nothing is checked again.
  int exact_degree = 0;
  bool inverse = false;  ///< For harmonic_matrix() alone.
  int threads = 0;       ///< Zero takes the cores that the process may use.
  /// Asked on the calling thread between transforms. If it returns false, an Error is thrown.
  std::function<bool()> proceed;
  /// With a number X, the fit minimises the sum of w (f - v)^2 plus X times the integral of
  /// |grad f|^2, where the weights add up to 4 pi. Zero gives the smoothest of the plain fits.
  std::optional<double> smoothing;
  /// If there is no `smoothing`, analyse() takes X from each function's values.
  bool auto_smoothing = false;
};

/// A plain fit cannot be trusted, because the points are too few or too uneven, as a dome's are.
class UndeterminedError : public InputError {
 public:
  UndeterminedError(const std::string& message, int order)
      : InputError(message), highest_order(order) {}
  int highest_order;  ///< The largest L at which the condition number is at most 100.
};

/// The coefficients that fit the values at these unit vectors best, by weighted least squares. On
/// points that are exact to degree 2L, that takes one fast transform for each column. Points of
/// zero weight play no part. Without smoothing, it throws UndeterminedError unless the condition
/// number is at most 100, or the misfit shows that the coefficients' standard error is below a
/// tenth of their size. It also throws InputError or MemoryError.
std::vector<double> analyse(std::span<const Vec3> points, std::span<const double> values, int order,
                            const HarmonicOptions& options = {});
std::vector<std::complex<double>> analyse(std::span<const Vec3> points,
                                          std::span<const std::complex<double>> values, int order,
                                          const HarmonicOptions& options = {});

/// The values of the expansions at these unit vectors. Throws InputError or MemoryError.
std::vector<double> synthesise(std::span<const Vec3> points, std::span<const double> coefficients,
                               int order, const HarmonicOptions& options = {});
std::vector<std::complex<double>> synthesise(std::span<const Vec3> points,
                                             std::span<const std::complex<double>> coefficients,
                                             int order, const HarmonicOptions& options = {});

/// The degree to which a design's report shows it exact to machine precision, with its weights.
int exact_degree_of(const Design& design);

/// The largest L of harmonic_matrix().
inline constexpr int max_matrix_order = 65;

struct HarmonicMatrix {
  std::size_t rows = 0, columns = 0;
  std::vector<double> entries;  ///< Row by row.
  /// The factor by which a fit can magnify a relative error, for the orthonormal harmonics with
  /// these weights. It is 1 on points that are exact to degree 2L, and is left empty above 1e6.
  std::optional<double> condition_number;
  int highest_order = 0;  ///< The largest L, up to the given one, at which that is at most 100.
};

/// The N x (L + 1)^2 matrix that synthesise() applies or, with `inverse`, the (L + 1)^2 x N matrix
/// that analyse() does. It takes the real conventions alone. Without `smoothing`, an inverse whose
/// condition number is above 100 throws UndeterminedError.
HarmonicMatrix harmonic_matrix(std::span<const Vec3> points, int order,
                               const HarmonicOptions& options = {});

}  // namespace tdesign
