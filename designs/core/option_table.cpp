#include "tdesign/designs/core/option_table.hpp"

#include <limits>

#include "tdesign/designs/core/limits.hpp"

namespace tdesign {

std::span<const GenerateOption> generate_options() {
  using O = GenerateOptions;
  using enum OptionRole;
  const GenerateOption::Range positive{std::numeric_limits<double>::denorm_min(),
                                       "must be positive"},
      not_negative{0, "cannot be negative"};
  // clang-format off
  static const std::vector<GenerateOption> table{
      {"points", "-N", "N", &O::points,
       "The number of points; by default (t+1)^2, or as many as the start file has",
       problem, "asked_points", {.most = max_points}, "count"},
      {"fewest", "-N fewest", "", &O::fewest, "Search for the smallest number of points", problem},
      {"weighted", "--weighted", "", &O::weighted,
       "Make a rule with positive weights, which needs only about (t+1)^2/3 points", problem},
      {"symmetry", "--symmetry", "GROUP", {&O::symmetry, symmetry_names},
       "The point group that the set must have", problem, "asked_symmetry"},
      {"off_mirrors", "--off-mirrors", "", &O::off_mirrors,
       "Put no point on a mirror or an axis of the group", problem, "asked_off_mirrors"},
      {"keep", "--keep", "FILE", &O::keep, "Points that stay where they are, and come first in the result", problem},
      {"tolerance", "--tol", "X", &O::tolerance,
       "Fail unless the residual is at most this", method, "asked_tolerance", {}, "tol"},
      {"max_mesh_ratio", "--max-mesh-ratio", "X", &O::max_mesh_ratio,
       "Spread the points until the mesh ratio is at most this; lower is more even",
       method, "asked_mesh_ratio", {1, "must be at least 1"}},
      {"min_sigma", "--min-sigma", "X", &O::min_sigma,
       "Fail unless sigma_min, the basis matrix's least singular value, is at least this",
       method, "asked_min_sigma", positive},
      {"sigma", "--sigma", "NAME", {&O::sigma, sigma_mode_names},
       "Compute sigma_min if that is quick, always or never"},
      {"method", "--method", "NAME", {&O::method, method_names},
       "The fastest method, or that of Xu and An's paper", problem, "method"},
      {"solver", "--solver", "NAME", {&O::solver, solver_names},
       "The minimiser, if the method should not choose it", method, "asked_solver"},
      {"evaluator", "--evaluator", "NAME", {&O::evaluator, evaluator_names},
       "How the residual is computed during the solve", method, "asked_evaluator"},
      {"start", "--start", "NAME", {&O::start, start_names},
       "The points to begin with", origin, "asked_start"},
      {"start_points", "--start", "FILE", &O::start_points, "Points to refine", origin},
      {"start_weights", "--start", "FILE", &O::start_weights,
       "The weights of those points, which make the result a rule", origin},
      {"seed", "--seed", "S", &O::seed,
       "The seed of the random starts", origin, "seed", {0, "must be from 0 to 2^63 - 1"}},
      {"max_iterations", "--max-iterations", "K", &O::max_iterations,
       "Stop after this many iterations of the solver", limit, "", not_negative},
      {"time_limit", "--time-limit", "SECONDS", &O::time_limit,
       "Stop solving after this time; 60 by default in a search for the fewest points",
       limit, "", {positive.least, "must be a positive number of seconds"}},
      {"threads", "--threads", "K", &O::threads,
       "The number of threads; by default the cores that this process may use",
       setting, "", {.most = INT32_MAX}},
      {"checkpoint", "--checkpoint", "FILE", &O::checkpoint, "Save the run to this file as it goes, so that it can be resumed", disk},
      {"checkpoint_interval", "--checkpoint-interval", "SECONDS", &O::checkpoint_interval,
       "The least time between two checkpoints", disk, "", not_negative},
      {"resume", "--resume", "FILE", &O::resume,
       "Go on from a checkpoint, and keep it up to date", disk},
  };
  // clang-format on
  return table;
}

}  // namespace tdesign
