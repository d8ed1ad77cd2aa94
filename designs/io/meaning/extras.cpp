#include "tdesign/designs/io/meaning/extras.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/encoding.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/symmetry/images.hpp"

namespace tdesign {
namespace {

/// Sorts the values into levels. A level ends at a gap of more than `absolute` and `relative`
/// together. Each becomes a shell, with its mean as the `mark` and its values as `b_values`.
std::vector<Shell> levels_of(std::span<const double> values, double absolute, double relative,
                             std::optional<double> Shell::*mark) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return values[k]; });
  std::vector<Shell> levels;
  for (const std::size_t k : order) {
    if (levels.empty() ||
        values[k] - levels.back().b_values.back() > absolute + relative * values[k])
      levels.emplace_back();
    Shell& last = levels.back();
    last.members.push_back(k);
    last.b_values.push_back(values[k]);
    const double mean = (last.*mark).value_or(0);
    last.*mark = mean + (values[k] - mean) / static_cast<double>(last.members.size());
  }
  return levels;
}

/// Scanners round a shell's b-values, and scale them by a percent or two.
constexpr double b_jitter = 20, b_spread = 0.03;

/// The relative error that rounding can leave in the sum of a column. Equal weights all round the
/// same way, and very short numbers are more likely exact than rounded.
double sum_tolerance(const Table& table, std::size_t column, const WeightStatistics& all) {
  return 1e-6 +
         std::min(0.5 * table.resolution(std::array{column}) * all.count / std::abs(all.sum), 0.02);
}

}  // namespace

bool has_weight_sum(const Table& table, std::size_t column) {
  const WeightStatistics all(table.column(column));
  const double miss =
      std::min(std::abs(all.sum - 1), std::abs(all.sum / (4 * std::numbers::pi) - 1));
  return miss < 1e-3 || (miss < 0.02 && miss < sum_tolerance(table, column, all));
}

bool could_be_weights(std::span<const double> values) {
  const WeightStatistics all(values);
  if (values.empty() || all.equal()) return false;
  return !are_whole(values) || (all.least > 0 && all.most - all.least + 1 != all.count);
}

void take_weights(const Table& table, const std::string& name, PointSet& set) {
  std::vector<double> weights = table.values;
  double step = table.resolution(std::array<std::size_t, 1>{0});
  const WeightStatistics given(weights);
  const double tolerance = sum_tolerance(table, 0, given);
  if (set.rows && weights.size() < set.points.size()) {
    const auto sizes =
        set.orbit_sizes.empty() ? std::vector<std::size_t>(weights.size(), 2) : set.orbit_sizes;
    const bool whole = are_whole_weights(weights, sizes, tolerance);
    weights.clear();
    for (const std::size_t row : set.rows->row_of_point)
      weights.push_back(table.values[row] / static_cast<double>(whole ? sizes[row] : 1));
    if (whole) step /= static_cast<double>(std::ranges::min(sizes));
    if (whole && !set.orbit_sizes.empty()) set.reading += ", with the weights of whole orbits";
  }
  const WeightStatistics all(weights);
  if (!all.scalable()) {
    throw InputError(
        message("{}: {} has the sum {:.6g}, but weights need a positive one; `--equal-weights` "
                "takes the bare points",
                table.file, name, all.sum));
  }
  if (!given.has_usual_sum(tolerance) && !all.has_usual_sum(tolerance)) {
    set.warnings.push_back(fmt::format(
        "the sum of the weights is {:.9g}, which is none of 1, 4 pi and N ({:.6g} times 4 pi); "
        "they are scaled to fit",
        all.sum, all.sum / (4 * std::numbers::pi)));
  }
  if (all.negative > 0)
    set.warnings.push_back(fmt::format("{} of the weights are negative", all.negative));
  set.weights = all.least == all.most ? std::vector<double>() : std::move(weights);
  set.weight_error = std::min(step * all.count / all.sum, 0.1) / std::sqrt(12.0);
}

bool are_b_values(std::string_view heading, std::span<const double> values) {
  if (!std::ranges::all_of(values, [](double b) { return b >= 0 && b < 1e12; })) return false;
  std::string name = lower_case(heading.substr(0, heading.find_first_of("([")));
  name.erase(0, name.find_last_of("/.") + 1);
  std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
  const double top = std::ranges::max(values), unit = b_unit(top);
  if (name.starts_with("bval")) return top > 0;
  // A lone "b" may be a colour, or the second of any two things.
  if ((!heading.empty() && name != "b") || top < 100 || top > 1e5 * unit) return false;
  // Scanners give a shell one b-value, or round its b-values to steps of 5.
  const auto is_level = [&](const Shell& s) {
    const auto is_round = [&](double b) { return !heading.empty() || std::fmod(b, 5 * unit) == 0; };
    return s.b_values.back() * (1 - b_spread) - s.b_values.front() <= 2 * b_jitter * unit &&
           (s.b_values.back() == s.b_values.front() || std::ranges::all_of(s.b_values, is_round));
  };
  const std::vector<Shell> shells = shells_by_b(values);
  return (!heading.empty() && top > 255) ||
         (3 * shells.size() <= values.size() && std::ranges::all_of(shells, is_level));
}

double least_b_value(std::span<const double> values) {
  const double top = std::ranges::max(values);
  return top < 100 ? 0.01 * top : std::min(50 * b_unit(top), 0.05 * top);
}

bool has_few_levels(std::span<const double> values) {
  return 3 * shells_by_label(values).size() <= values.size();
}

bool are_labels(std::string_view heading, std::span<const double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  const bool named = parse_heading(heading).names_sets;
  if (least == most || !(named || are_whole(values)) || !has_few_levels(values)) return false;
  // Under any other heading, labels must come in runs. Without a heading, they must count from 0
  // or 1.
  return named || (!heading.empty() ? std::ranges::is_sorted(values)
                                    : least >= 0 && least <= 1 &&
                                          most - least + 1 ==
                                              static_cast<double>(shells_by_label(values).size()));
}

std::vector<Shell> shells_by_b(std::span<const double> values) {
  return levels_of(values, b_jitter * b_unit(std::ranges::max(values)), b_spread, &Shell::b);
}

std::vector<Shell> shells_by_label(std::span<const double> values) {
  std::vector<Shell> shells = levels_of(values, 0, 0, &Shell::label);
  for (Shell& shell : shells) shell.b_values.clear();
  return shells;
}

std::vector<Shell> shells_by_length(std::span<const double> lengths, double allowance) {
  std::vector<Shell> shells = levels_of(lengths, 0, 0.02, &Shell::length);
  std::erase_if(shells, [](const Shell& shell) { return shell.length == 0; });
  for (Shell& shell : shells) {
    if (shell.members.size() < 3 ||
        !(shell.b_values.back() - shell.b_values.front() <= 2 * allowance))
      return {};
    shell.b_values.clear();
  }
  return shells.size() > 1 ? shells : std::vector<Shell>();
}

}  // namespace tdesign
