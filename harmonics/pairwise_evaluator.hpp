#pragma once

#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/zonal_series.hpp"

namespace tdesign {

/// The paper's evaluator: a kernel summed over each pair of points once, in O(N) memory.
std::unique_ptr<Evaluator> make_pairwise_evaluator(const Criterion& criterion, const Team& team);

/// The kernel k with F = (1 / 2N) sum over i, j of k(x_i . x_j), for Weighting::by_degree. With a
/// shift it has a term of degree 0 too.
ZonalSeries weighted_kernel(int degree, bool even_degrees_only = false, double shift = 0);

}  // namespace tdesign
