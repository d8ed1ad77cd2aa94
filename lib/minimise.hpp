// Unconstrained minimisation of a smooth function from its values and gradients.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "tdesign/lib/names.hpp"

namespace tdesign {

/// Returns f(x) and fills the gradient. A non-finite result rejects the trial step.
using Objective = std::function<double(std::span<const double> x, std::span<double> gradient)>;

enum class Solver {
  rbbtr,   ///< Xu and An's Algorithm 1 with tau = radius^-m.
  rbbtre,  ///< The same with tau = a^-radius.
  bbtr,    ///< The same with the plain BB1 step.
  gbb,     ///< Raydan's (1997) BB method with a non-monotone line search.
  agbb,    ///< An and Xiao's BB method with Armijo backtracking.
  lbfgs,   ///< Limited-memory BFGS.
  lm,      ///< Levenberg-Marquardt with a dense matrix, for generate() only.
  gn,      ///< Gauss-Newton without a matrix, for generate() only.
};
inline constexpr Names<Solver, 8> solver_names{
    "solver", {"rbbtr", "rbbtre", "bbtr", "gbb", "agbb", "lbfgs", "lm", "gn"}};

enum class StopReason {
  gradient_tolerance,
  value_change,
  step_length,
  max_iterations,
  max_evaluations,
  stalled,   ///< No step that the arithmetic can represent was acceptable.
  callback,  ///< The callback returned false.
};
inline constexpr Names<StopReason, 7> stop_reason_names{
    "stop reason",
    {"gradient_tolerance", "value_change", "step_length", "max_iterations", "max_evaluations",
     "stalled", "callback"}};

/// A run ends at the first test that holds. The defaults are those of the paper's section 4.
struct StoppingRule {
  double scaled_gradient = 1e-6;  ///< |g| <= scaled_gradient (1 + |f|).
  double relative_gradient = 0;   ///< |g| < relative_gradient |g_1|.
  double value_change = -1;       ///< |f_k - f_k+1| <= value_change on an accepted step.
  double step_length = -1;        ///< |x_k - x_k+1| <= step_length on an accepted step.
  std::int64_t max_iterations = 20'000;
  std::int64_t max_evaluations = 1'000'000;
};

/// The radius and step rules of Algorithm 1, with the paper's values and, in comments, its symbols.
struct TrustRegionOptions {
  double initial_radius = 1;            ///< Delta_0
  double too_failed_below = 0.001;      ///< eta_4
  double accept_from = 0.1;             ///< eta_1
  double very_successful_from = 0.75;   ///< eta_2
  double too_successful_from = 1.5;     ///< eta_3
  double too_failed_factor = 0.25;      ///< alpha_4
  double failed_factor = 0.5;           ///< alpha_1
  double very_successful_factor = 2;    ///< alpha_2
  double too_successful_factor = 1.5;   ///< alpha_3
  bool too_failed_case = true;          ///< False gives the paper's starred variants.
  int step_memory = 3;                  ///< varrho
  int tau_power = 1;                    ///< m of Remark 1, for rbbtr.
  double tau_base = 2.718281828459045;  ///< a of Remark 1, for rbbtre.
};

/// The state after one iteration, or at the start (iteration 0). `x` is valid during the call.
struct Iteration {
  std::int64_t iteration = 0;
  std::int64_t evaluations = 0;
  double value = 0;
  double gradient_norm = 0;
  bool accepted = true;  ///< If so, `x` is the point of the latest call to the objective.
  std::span<const double> x;
};

struct MinimiseOptions {
  Solver solver = Solver::rbbtr;
  StoppingRule stop;
  TrustRegionOptions trust_region;
  std::optional<double> initial_step;              ///< t_1; by default 1 / max|g_1|.
  double min_step = 1e-10;                         ///< t_min
  double max_step = 1e10;                          ///< t_max
  int value_memory = 20;                           ///< M, of the non-monotone reference.
  int lbfgs_memory = 10;                           ///< Number of stored secant pairs.
  std::function<bool(const Iteration&)> callback;  ///< Return false to stop.
};

struct Summary {
  StopReason reason = StopReason::stalled;
  std::int64_t iterations = 0;  ///< Rejected trust-region steps count.
  std::int64_t evaluations = 0;
  double value = 0;
  double gradient_norm = 0;
};

/// Minimises from `x`, which ends as the last accepted iterate. Memory is four vectors, and
/// 2 lbfgs_memory + 1 more for L-BFGS. Throws std::invalid_argument for inconsistent options or a
/// start where f or its gradient is not finite. Exceptions from the objective pass through.
Summary minimise(const Objective& objective, std::vector<double>& x,
                 const MinimiseOptions& options = {});

}  // namespace tdesign
