// Test problems from N. Andrei, "An Unconstrained Optimization Test Functions Collection",
// Advanced Modeling and Optimization 10 (2008). README.md here says how they were chosen.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tdesign/lib/minimise.hpp"

namespace tdesign::bench {

class Terms;

/// x_i of the standard start, for i = 1..n.
using StartRule = std::function<double(double i, double n)>;

/// A start that repeats this pattern.
StartRule repeating(std::vector<double> pattern);

struct Problem {
  std::string name;
  StartRule start_rule;
  std::function<void(Terms&)> formula;

  std::vector<double> start(int n) const;
  Objective objective() const;
};

/// The two functions of the paper's section 4.1.
std::vector<Problem> paper_functions();

/// The 76 problems. Every one takes any n that is a multiple of 12.
std::vector<Problem> collection();

// The collection's families.
std::vector<Problem> diagonal_problems();
std::vector<Problem> extended_problems();
std::vector<Problem> chained_problems();
std::vector<Problem> coupled_problems();
std::vector<Problem> dixmaan_problems();

}  // namespace tdesign::bench
