// All the cost models. Times are processor seconds, fitted to the benchmarks. They are constants,
// since timing at run time would make the points depend on the machine's load.
#pragma once

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/harmonics/evaluator.hpp"

namespace tdesign {

/// The number of points that a transform is handed for this arrangement.
std::size_t evaluated_points(const Arrangement& arrangement);

/// Direct or fast, whichever is cheaper for this arrangement, and the time of one evaluation by it.
EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement);
double evaluation_cost(int degree, const Arrangement& arrangement);

}  // namespace tdesign
