// All the cost models. Times are processor seconds, fitted to the benchmarks. They are constants,
// since timing at run time would make the points depend on the machine's load.
#pragma once

#include "tdesign/designs/symmetry/arrangement.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/lib/minimise.hpp"

namespace tdesign {

/// The number of points that a transform is handed for this arrangement.
std::size_t evaluated_points(const Arrangement& arrangement);

/// Direct or fast, whichever is cheaper for this arrangement, and the time of one evaluation by it.
EvaluatorKind cheapest_evaluator(int degree, const Arrangement& arrangement);
double evaluation_cost(int degree, const Arrangement& arrangement);

/// Gauss-Newton does not suit a rule with mirrors. It does not see the Clearance, without which
/// points merge with their mirror images.
bool newton_suits(const Arrangement& arrangement);

/// Whether Gauss-Newton without a matrix would beat the methods that follow gradients.
bool newton_pays(int degree, const Arrangement& arrangement);

/// One iteration of Levenberg-Marquardt, and a whole descent by it.
double dense_step_cost(int degree, const Arrangement& arrangement);
double dense_cost(int degree, const Arrangement& arrangement);

/// Whether Levenberg-Marquardt would beat the solvers without a matrix, and fits in memory.
bool dense_solver_pays(int degree, const Arrangement& arrangement);

/// Whether one factor in single precision would end a solve sooner than Gauss-Newton, once that has
/// come close; and whether it fits in memory.
bool dense_finish_pays(int degree, const Arrangement& arrangement);

/// The time of a start and of a solve that runs until it converges or stalls.
double attempt_cost(int degree, const Arrangement& arrangement);

/// The time of those with ample unknowns to spare, and the time of verifying the result.
double least_solving_cost(int degree, const Arrangement& arrangement);
double checking_cost(int degree, const Arrangement& arrangement);

inline std::int64_t paper_iterations(int degree) { return 100 + 11 * degree; }

/// The time of one try in try_nearby_designs(), which is about that of spreading a set once.
double nearby_try_cost(int degree, const Arrangement& arrangement);

/// The time of the extremal start by its cheaper route, and whether that route is ascend(). The
/// other starts cost less than the solve.
double extremal_cost(int degree, const Arrangement& arrangement);
bool ascent_pays(int degree, const Arrangement& arrangement);

/// The degree of the Gram matrix whose determinant the extremal start raises. It has at least as
/// many harmonics as there are points, or that determinant would be zero.
int extremal_degree(int degree, std::size_t points);

/// The number of steps of ascend() with the usual effort, and their time.
std::int64_t ascent_steps(int degree, const Arrangement& arrangement);
double ascent_cost(int degree, const Arrangement& arrangement);

/// The factor by which a symmetry lowers that number.
double ascent_saving(int degree, const Arrangement& arrangement);

/// These give bytes, including those of the evaluator.
double descent_memory(Solver solver, EvaluatorKind kind, int degree,
                      const Arrangement& arrangement);
double single_factor_memory(const Arrangement& arrangement);
double checking_memory(int degree, const Arrangement& arrangement);
double spread_memory(int degree, const Arrangement& arrangement);

}  // namespace tdesign
