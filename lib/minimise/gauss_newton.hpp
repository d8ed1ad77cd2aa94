// Gauss-Newton steps of least norm, without a matrix.
#pragma once

#include "tdesign/lib/minimise.hpp"
#include "tdesign/lib/minimise/least_squares_problem.hpp"

namespace tdesign {

/// Sees the state and the residual after each inner iteration, and returns whether to go on. Until
/// a step is taken, they are those of the linear model, and the state is not `accepted`. Returning
/// false at that time ends only the inner iteration, and the step is still taken.
using NewtonObserver = std::function<bool(const Iteration&, double residual)>;

/// Descends from `x` towards the residual `aim`, until the observer ends it or no step gains
/// anything. `x` is always the best point so far. Each step is J' y, where conjugate residuals
/// solve J J' y = -f as far as the linear model holds.
void gauss_newton(LeastSquaresProblem& problem, std::vector<double>& x, double aim,
                  const NewtonObserver& observe);

}  // namespace tdesign
