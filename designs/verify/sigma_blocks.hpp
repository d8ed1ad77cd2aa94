// sigma_min by Cholesky factors, one block of the basis matrix at a time.
//
// Under an n-fold axis, the basis matrix falls into a block for each c below n. It has the complex
// harmonics whose order m is c modulo n, at one point of each orbit, times sqrt(n). Block 0 also
// has the poles. Blocks c and n - c are conjugate, so only those up to n / 2 are needed. A set with
// no axis is one block.
#pragma once

#include <functional>

#include "tdesign/designs/symmetry/axial_orbits.hpp"

namespace tdesign {

/// The modelled operations of one processor in a second, in a large factorisation.
inline constexpr double flop_rate = 3e10;

/// A Gram matrix squares the condition number. Below this share of its largest eigenvalue, its
/// smallest has lost too many digits.
inline constexpr double gram_resolution = 1e-11;

/// The modelled processor seconds and the bytes that sigma_by_blocks() needs.
struct BlockCost {
  double seconds = 0, bytes = 0;
};
BlockCost cost_of_blocks(int degree, std::size_t points, int fold);

/// Returns zero if the shapes of the blocks make the matrix singular. There is no result if
/// sigma_min is too small to be resolved this way, or if `proceed` has returned false.
std::optional<double> sigma_by_blocks(const AxialOrbits& orbits, int degree,
                                      const std::function<bool()>& proceed);

/// About the largest eigenvalue of the Gram matrix, which is three times their mean.
double largest_eigenvalue(int degree, std::size_t points);

/// The largest eigenvalue of the inverse of L L', where `solve` applies that inverse.
double largest_of_inverse(std::size_t size, const std::function<void(std::span<double>)>& solve);

/// Entries between -0.5 and 0.5, which depend only on the seed.
std::vector<double> random_vector(std::size_t size, std::uint64_t seed = 1);

}  // namespace tdesign
