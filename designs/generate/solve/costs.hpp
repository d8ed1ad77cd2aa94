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

/// Gauss-Newton does not see the clearance, without which the points of a rule merge with their
/// mirror images.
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

/// A start and a solve that goes the distance.
double attempt_cost(int degree, const Arrangement& arrangement);

/// The same with ample unknowns to spare, and the checks.
double least_solving_cost(int degree, const Arrangement& arrangement);
double checking_cost(int degree, const Arrangement& arrangement);

inline std::int64_t paper_iterations(int degree) { return 100 + 11 * degree; }

/// One hop of try_nearby_designs(), or as much spreading.
double nearby_try_cost(int degree, const Arrangement& arrangement);

/// The extremal start by its cheaper route, and whether that is the climb. The other starts cost
/// less than the solve.
double extremal_cost(int degree, const Arrangement& arrangement);
bool ascent_pays(int degree, const Arrangement& arrangement);

/// The degree whose determinant the extremal start raises. With more points than harmonics it would
/// be zero.
int extremal_degree(int degree, std::size_t points);

/// The steps of a climb with the usual effort, and their time.
inline std::int64_t ascent_steps(int degree) { return 1500 + 30 * degree; }
double ascent_cost(int degree, std::size_t points);

/// Bytes, with those of the evaluator.
double descent_memory(Solver solver, EvaluatorKind kind, int degree,
                      const Arrangement& arrangement);
double single_factor_memory(const Arrangement& arrangement);
double checking_memory(int degree, const Arrangement& arrangement);
double spread_memory(int degree, const Arrangement& arrangement);

}  // namespace tdesign
