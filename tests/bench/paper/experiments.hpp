// The three experiments of section 4 of Xu and An's paper.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tdesign/designs/io/plot/chart.hpp"

namespace tdesign::bench {

struct Settings {
  std::filesystem::path output, starts;  ///< Without `starts`, the designs start from our own.
  bool quick = false;
  std::vector<int> pairwise_degrees;  ///< Where RBBTR is also timed on the paper's own evaluator.
};

void run_two_functions(const Settings& settings);
void run_collection(const Settings& settings);
void run_designs(const Settings& settings);

/// One solver's measure on each problem; infinite where it failed.
struct Measures {
  std::string solver;
  std::vector<double> values;
};

/// Dolan and Moré's profile: the share of problems on which a solver is within a factor of the
/// best.
Chart performance_profile(const std::string& title, const std::vector<Measures>& measures);

void save(const std::filesystem::path& path, const std::string& text);

/// Side by side, in one SVG file.
void save_charts(const std::filesystem::path& path, const std::vector<Chart>& charts);

}  // namespace tdesign::bench
