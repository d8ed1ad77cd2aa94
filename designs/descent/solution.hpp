#pragma once

#include <functional>
#include <limits>

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/designs/generate.hpp"

namespace tdesign {

/// The best points of a solve, finished or not, before verification.
struct Solution {
  Arrangement arrangement;
  Points representatives;
  double residual = std::numeric_limits<double>::infinity();  ///< As the solver sees it.
  Solver solver = Solver::rbbtr;
  EvaluatorKind evaluator = EvaluatorKind::direct;
  std::int64_t iterations = 0, evaluations = 0, attempts = 1;
  double first_gradient_norm = 0;  ///< The paper's stopping rule refers to it.
  std::string stop_reason;
  History history;
  std::vector<std::string> warnings;
};

/// Sees the state after every iteration, and returns whether to go on.
using Watch = std::function<bool(const Progress&)>;

}  // namespace tdesign
