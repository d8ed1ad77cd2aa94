// Sets that were read, as the kept points and the start of a run.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/shell_marks.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/geometry/neighbours.hpp"
#include "tdesign/designs/io/meaning/extras.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {
namespace {

/// The labels of the kept points or of the start, and the number of those points.
struct Labels {
  explicit Labels(const PointSet& set)
      : count(set.points.size()),
        marks(set.shells, count),
        loudspeakers(set.loudspeakers),
        idle_rows(set.idle_rows) {}

  std::size_t count;
  ShellMarks marks;
  std::vector<Loudspeaker> loudspeakers;
  std::vector<IdleRow> idle_rows;
};

/// Points without a b-value take that of the nearest row that has one. Points without a label make
/// a new set.
void join_shells(const Labels& kept, const Labels& rest, Design& design) {
  if (kept.count == 0 || (kept.marks.values.empty() && rest.marks.values.empty())) return;
  const bool by_b = kept.marks.are_b_values || rest.marks.are_b_values;
  const auto usable = [&](const Labels& part) {
    return part.marks.are_b_values == by_b ? part.marks.values : std::vector<double>();
  };
  std::vector<double> values = usable(kept), more = usable(rest);
  if (by_b && (values.empty() || more.empty())) {
    const double b = values.empty() ? more.front() : values.back();
    design.warnings.push_back(
        fmt::format("the {} points had no b-value, and join the shell with b = {:g}",
                    values.empty() ? "kept" : "new", b));
    values.resize(kept.count, b);
    more.resize(design.points.size() - kept.count, b);
  } else if (!by_b) {
    values.resize(kept.count, 1);
    more.resize(design.points.size() - kept.count, 1);
    const double shift = std::ranges::max(values) + 1 - std::ranges::min(more);
    for (double& label : more) label += std::max(shift, 0.0);
  }
  values.insert(values.end(), more.begin(), more.end());
  design.shells = by_b ? shells_by_b(values) : shells_by_label(values);
}

/// A loudspeaker whose channel is missing, or is taken by an earlier one, gets the next free one.
void join_loudspeakers(const Labels& kept, const Labels& rest, Design& design) {
  if (kept.loudspeakers.empty() && rest.loudspeakers.empty()) return;
  const Loudspeaker fresh{.radius =
                              (kept.loudspeakers.empty() ? rest : kept).loudspeakers[0].radius};
  std::vector<Loudspeaker>& all = design.loudspeakers = kept.loudspeakers;
  all.resize(kept.count, fresh);
  all.insert(all.end(), rest.loudspeakers.begin(), rest.loudspeakers.end());
  all.resize(design.points.size(), fresh);
  std::int64_t last = std::ranges::max(all, {}, &Loudspeaker::channel).channel;
  for (const IdleRow& row : design.idle_rows)
    last = std::max(last, row.loudspeaker.value_or(fresh).channel);
  std::set<std::int64_t> taken;
  for (const Loudspeaker& speaker : kept.loudspeakers) taken.insert(speaker.channel);
  for (std::size_t j = 0; j < all.size(); ++j) {
    const bool is_new = j < kept.count
                            ? kept.loudspeakers.empty()
                            : rest.loudspeakers.empty() || taken.contains(all[j].channel);
    if (is_new) all[j].channel = ++last;
  }
}

/// A group can be imposed only on distinct points, and shells may share their directions.
bool are_distinct(const Points& points) {
  const std::vector<std::uint32_t> first = first_twins(points);
  return std::ranges::all_of(first, [&](const std::uint32_t& j) { return &j == &first[j]; });
}

}  // namespace

std::vector<std::string> start_from(PointSet kept, PointSet start, GenerateOptions& o) {
  std::vector<std::string> warnings;
  if ((are_unequal(kept.weights) || are_unequal(start.weights)) && o.resume.empty()) {
    if (o.method == Method::paper) {
      warnings.emplace_back(
          "the paper's method has equal weights, and takes the start's bare points");
    } else if (o.min_sigma) {
      throw InputError(
          spelled("`--min-sigma` is for designs, and the points have weights; `--equal-weights` "
                  "leaves those out"));
    } else {
      o.weighted = true;
    }
  }
  if (start.rows && !o.symmetry && kept.points.empty() && o.method != Method::paper &&
      o.resume.empty() && !o.min_sigma && are_distinct(start.points))
    o.symmetry = symmetry_names.parse(start.rows->symmetry);
  const bool keeps_rows =
      start.rows && kept.points.empty() && o.symmetry == symmetry_names.parse(start.rows->symmetry);
  if (o.resume.empty()) {
    o.label = [first = Labels(kept), rest = Labels(start),
               rows = keeps_rows ? start.rows : std::nullopt](Design& design) {
      design.rows = rows;
      design.idle_rows = first.idle_rows;
      for (IdleRow row : rest.idle_rows) {
        row.place += first.count;
        design.idle_rows.push_back(row);
      }
      join_shells(first, rest, design);
      join_loudspeakers(first, rest, design);
    };
  }
  if (o.degree == 0 && o.resume.empty()) o.degree = start.degree.value_or(0);
  if (o.weighted && o.start_weights.empty()) o.start_weights = std::move(start.weights);
  o.start_shells = std::move(start.shells);
  o.start_points = std::move(start.points);
  o.keep = std::move(kept.points);
  return warnings;
}

}  // namespace tdesign
