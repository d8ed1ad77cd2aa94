#include "tdesign/designs/generate/plan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/option_table.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/generate/plan/candidates.hpp"
#include "tdesign/designs/generate/plan/checkpoint.hpp"
#include "tdesign/designs/generate/plan/resources.hpp"
#include "tdesign/designs/generate/plan/shells.hpp"
#include "tdesign/designs/symmetry/axis_counts.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

void refuse_if(bool condition, const std::string& message) {
  if (condition) throw InputError(message);
}

/// Such as "--seed 3". It is empty for points, and for an option that has no value or is off.
std::string flag_with_value(const GenerateOption& option, const GenerateOptions& o) {
  const auto spell = [&]<class T>(const T& value) {
    if constexpr (std::is_same_v<T, std::monostate>) {
      return std::string();
    } else if constexpr (std::is_same_v<T, bool>) {
      return std::string(value ? option.flag : "");
    } else {
      return fmt::format("{} {}", option.flag, value);
    }
  };
  return option.member.get ? std::visit(spell, option.member.get(o)) : "";
}

bool is_given(const GenerateOption& option, const GenerateOptions& o) {
  return option.member.get && option.member.get(o) != option.member.get({});
}

/// Takes the options of a resumed run from its checkpoint. The caller may change the method and the
/// limits, but not the problem.
void take_over(GenerateOptions saved, GenerateOptions& o) {
  const std::string file = o.resume.string();
  refuse_if(o.degree != 0 && o.degree != saved.degree,
            fmt::format("{} is a checkpoint for t = {}, not {}", file, saved.degree, o.degree));
  refuse_if(!o.keep.empty() && o.keep != saved.keep,
            file + " is a checkpoint for other kept points");
  refuse_if(o.weighted && !saved.weighted, file + " is a checkpoint for equal weights");
  o.degree = saved.degree;
  for (const GenerateOption& option : generate_options()) {
    const Member<GenerateOptions>& member = option.member;
    if (option.role == OptionRole::problem && is_given(option, o) &&
        member.get(o) != member.get(saved)) {
      const std::string own = flag_with_value(option, saved);
      throw InputError(file + " is a checkpoint " +
                       (own.empty() ? "without " : spelled("for `" + own + "`, not ")) +
                       spelled('`' + flag_with_value(option, o) + '`'));
    }
    if (option.role > OptionRole::method ||
        (option.role == OptionRole::method && !is_given(option, o)))
      member.take(o, saved);
  }
  if (o.checkpoint.empty()) o.checkpoint = o.resume;
}

void check_values(const GenerateOptions& o) {
  check_degree(o.degree);
  if (o.tolerance) check_tolerance(*o.tolerance);
  for (const GenerateOption& option : generate_options()) {
    if (option.range.demand.empty()) continue;
    const FieldValue value = option.member.get(o);
    const auto* whole = std::get_if<std::int64_t>(&value);
    const auto* real = std::get_if<double>(&value);
    if ((whole != nullptr && *whole < option.range.least) ||
        (real != nullptr && !(*real >= option.range.least)))
      throw InputError(spelled(fmt::format("`{}` {}", option.flag, option.range.demand)));
  }
  if (!o.start_points.empty()) check_unit_vectors(o.start_points);
  if (!o.start_weights.empty()) check_weights(o.start_weights, o.start_points.size());
  if (!o.keep.empty()) check_unit_vectors(o.keep);
  if (o.points) check_point_count(o.degree, *o.points, o.weighted);
}

/// Whether the options are ones that go without a symmetry, unless one is asked for.
bool implies_no_symmetry(const GenerateOptions& o) {
  return o.method == Method::paper || !o.keep.empty() || !o.start_points.empty() ||
         o.start == Start::spiral || o.evaluator == EvaluatorKind::pairwise;
}

void check_combinations(const GenerateOptions& o) {
  const bool paper = o.method == Method::paper;
  refuse_if(paper && o.symmetry.value_or(Symmetry::none) != Symmetry::none,
            spelled("`--symmetry` cannot be combined with `--method paper`"));
  refuse_if(o.off_mirrors && !o.symmetry,
            spelled("`--off-mirrors` needs a `--symmetry`, whose mirrors it means"));
  refuse_if(o.min_sigma && o.sigma == SigmaMode::skip,
            spelled("`--min-sigma` cannot be combined with `--sigma skip`"));
  refuse_if(o.min_sigma && o.weighted,
            spelled("`--min-sigma` is for designs, not for `--weighted`"));
  refuse_if(o.fewest && o.points, "ask for the fewest points or for a number of them, not both");
  refuse_if(o.start && !o.start_points.empty(), "give a named start or start points, not both");
  refuse_if(o.fewest && !o.start_points.empty(),
            spelled("`-N fewest` makes its own starts and takes no start file"));
  refuse_if(paper && o.weighted,
            spelled("`--weighted` needs `--method auto`: the paper's method has equal weights"));

  refuse_if(paper && o.fewest, spelled("`-N fewest` needs `--method auto`"));
  refuse_if(paper && !o.keep.empty(), spelled("`--keep` needs `--method auto`"));
  refuse_if(paper && o.solver == Solver::lm, spelled("`--solver lm` needs `--method auto`"));
  refuse_if(paper && o.solver == Solver::gn, spelled("`--solver gn` needs `--method auto`"));
  refuse_if(
      o.solver == Solver::gn && o.evaluator == EvaluatorKind::pairwise,
      spelled("`--solver gn` needs each Weyl sum, and `--evaluator pairwise` gives only the sum "
              "of their squares"));
  refuse_if(paper && o.max_mesh_ratio, spelled("`--max-mesh-ratio` needs `--method auto`"));
}

/// Whether this N passes every bound, and has an unknown for each equation.
bool has_room(const Request& o, std::size_t points) {
  const Pattern pattern = o.pattern();
  const auto suits = [&](const Arrangement& a) {
    return a.spare_unknowns(o.degree) >= 0 && points >= least_size_for_axis(a, o.degree);
  };
  return std::cmp_greater_equal(points, least_points(o.degree)) && points > o.keep.size() &&
         points >= least_points_for_axis(pattern.symmetry, o.degree, o.weighted, o.off_mirrors) &&
         std::ranges::any_of(arrangements_of(pattern, points), suits);
}

void settle_point_count(Request& o) {
  const auto kept = static_cast<std::int64_t>(o.keep.size());
  const auto given = static_cast<std::int64_t>(o.start_points.size());
  const Pattern pattern = o.pattern();
  if (!o.points && o.weighted && given == 0) {
    if (kept == 0) return;
    // A kept point brings one unknown, not three, and the free ones need room to fit around it.
    const auto equations = static_cast<std::int64_t>(harmonic_count(o.degree));
    const std::int64_t free = std::max((equations - kept) * 2 / 5, equations / 8) + 4;
    const auto order = static_cast<std::int64_t>(group_of(pattern.symmetry).order());
    o.points = nearest_count(pattern, kept + free + 2 * (order - 1), 1);
  }
  if (!o.points)
    o.points = given > 0 ? given + kept
                         : usual_count(pattern, o.degree, o.max_mesh_ratio.value_or(HUGE_VAL));
  const std::int64_t n = o.points.value_or(0);
  refuse_if(given > 0 && given + kept != n,
            fmt::format("the start has {} points{}, but N is {}", given,
                        kept > 0 ? fmt::format(" and {} are kept", kept) : "", n));
  refuse_if(n > max_points,
            message("the default N would be {}, beyond the limit of {}; give a smaller `-N`", n,
                    max_points));
  check_point_count(o.degree, n, o.weighted);
  refuse_if(
      n <= kept,
      message("N = {} leaves no room beside the {} kept points; give a larger `-N`", n, kept));
  if (given == 0 && arrangements_of(pattern, n).empty()) {
    const std::size_t below = nearest_count(pattern, n, -1);
    std::size_t above = nearest_count(pattern, n, 1);
    while (!has_room(o, above) && above < max_points)
      above = nearest_count(pattern, above + 1 + above / 1000, 1);
    throw InputError(fmt::format(
        "{} symmetry{} cannot give N = {}{}; the nearest that can have this degree: {}{}",
        symmetry_names(pattern.symmetry), o.off_mirrors ? spelled(" with `--off-mirrors`") : "", n,
        kept > 0 ? " with the kept points" : "",
        has_room(o, below) ? fmt::format("{} and ", below) : "", above));
  }
}

/// Refuses what the group's main axis rules out, whatever the start.
void check_reach_of_axis(const Request& o) {
  if (!o.symmetry) return;
  const std::string name = symmetry_names(*o.symmetry);
  const std::size_t least = least_points_for_axis(*o.symmetry, o.degree, o.weighted, o.off_mirrors);
  const auto n = static_cast<std::size_t>(o.points.value_or(max_points));
  if (n < least) {
    throw InputError(fmt::format(
        "a {} with {} symmetry{} needs at least {} points for the rings round its axis{}",
        kind_of_set(o.degree, o.weighted), name,
        o.off_mirrors ? spelled(" and `--off-mirrors`") : "", least,
        least > max_points ? fmt::format(", which is beyond the limit of {}", max_points)
                           : "; " + advice_on_count(o, n)));
  }
  const unsigned all_axes = o.off_mirrors ? 0 : ~0U;
  const double bound = Arrangement{.symmetry = *o.symmetry, .axes = all_axes}.least_mesh_ratio();
  refuse_if(o.max_mesh_ratio.value_or(HUGE_VAL) < bound,
            message("`--max-mesh-ratio` cannot be met: no set with {} symmetry{} has a mesh ratio "
                    "below {:.4g}",
                    name, o.off_mirrors ? spelled(" and `--off-mirrors`") : "", bound));
}

/// Refuses a `min_sigma` above the root mean square of the singular values, whose squares add up to
/// N (t+1)^2 / 4 pi.
void check_reach_of_sigma(const GenerateOptions& o) {
  const double longer = std::max(static_cast<double>(o.points.value_or(0)),
                                 static_cast<double>(harmonic_count(o.degree)));
  const double most = std::sqrt(longer / (4 * std::numbers::pi));
  refuse_if(o.min_sigma.value_or(0) > most,
            message("`--min-sigma` cannot be met: no set of this size has a sigma_min above {:.4g}",
                    most));
}

}  // namespace

Plan make_plan(const GenerateOptions& given) {
  check_threads(given.threads);
  const ScopedThreads threads(given.threads);
  Plan plan;
  plan.resumed.attempts = 0;
  std::optional<Checkpoint> checkpoint;
  plan.request = {given};
  Request& o = plan.request;
  if (!given.resume.empty()) {
    checkpoint = read_checkpoint(given);
    take_over(std::move(checkpoint->problem), o);
  }
  check_values(o);
  o.weighted = o.weighted || are_unequal(o.start_weights);
  if (!o.weighted) o.start_weights.clear();
  check_combinations(o);
  if (!o.symmetry && implies_no_symmetry(o)) o.symmetry = Symmetry::none;
  plan.given = GivenPoints(o);
  if (checkpoint) plan.resumed = solution_in(std::move(*checkpoint), o, plan.given);
  check_reach_of_axis(o);
  if (!o.fewest) settle_point_count(o);
  check_reach_of_sigma(o);
  if (o.fewest && !o.time_limit) o.time_limit = 60;
  if (!o.start && o.start_points.empty()) o.start = usual_start(o);
  // A search would try groups with inversion, which defeat the purpose of this start.
  if (o.start == Start::extremal && !o.symmetry &&
      is_near_fewest(o.degree, o.points.value_or(0), o.weighted))
    o.symmetry = Symmetry::none;

  plan.recipe = recipe_for_run(o, plan.resumed);
  refuse_if(o.solver == Solver::lm && plan.recipe.descent.team->size() > 1,
            spelled("`--solver lm` cannot be shared among MPI ranks; run it on one"));
  check_resources(o, plan.recipe);
  if (!o.checkpoint.empty() && o.team->rank() == 0) store_of(o).check(o.checkpoint);
  for (const GenerateOptions& part : options_by_shell(o, plan.warnings)) {
    try {
      plan.shells.push_back(make_plan(part));
    } catch (const InputError& error) {
      throw InputError(about(o.start_shells[plan.shells.size()]) + error.what());
    }
  }
  return plan;
}

std::string advice_on_count(const Request& o, std::size_t points) {
  const Pattern pattern = o.pattern();
  if (!o.start_points.empty()) {
    // A start fixes N, so the advice is the highest degree at which these points have room.
    int degree = std::min(o.degree - 1, highest_degree(points));
    while (degree > 0 && (is_near_fewest(degree, points - o.keep.size(), o.weighted) ||
                          1.25 * static_cast<double>(least_points_for_axis(
                                     pattern.symmetry, degree, o.weighted, o.off_mirrors)) >
                              static_cast<double>(points)))
      --degree;
    return (degree > 0 ? message("try `-t {}`, or ", degree) : "") +
           spelled("leave out `--start` to get more points");
  }
  const std::size_t ample = harmonic_count(o.degree) * (o.weighted ? 2 : 3) / 3 + 2 * o.keep.size();
  std::size_t count = roomy_count(pattern, o.degree, ample);
  if (count <= points) count = roomy_count(pattern, o.degree, 2 * points);
  return message("try `-N {}`, or let `-N fewest` look for a small N that works", count);
}

std::string command_line_of(const GenerateOptions& o) {
  std::string text = fmt::format("-t {}", o.degree);
  // The plan would fill these in again.
  const auto is_implied = [&](std::string_view name) {
    return (name == "start" && o.start == Start::relaxed && o.method != Method::paper) ||
           (name == "symmetry" && o.symmetry == Symmetry::none && implies_no_symmetry(o));
  };
  for (const GenerateOption& option : generate_options()) {
    if (option.role >= OptionRole::limit && !is_implied(option.name) &&
        (is_given(option, o) || option.name == "seed"))
      text += " " + flag_with_value(option, o);
  }
  return text + fmt::format(" --threads {}", thread_count());
}

}  // namespace tdesign
