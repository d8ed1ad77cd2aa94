#include "tdesign/designs/search/search.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <tuple>

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/search/restarts.hpp"
#include "tdesign/designs/search/schedule.hpp"
#include "tdesign/designs/start/starts.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Beyond this, some points have all but merged.
double mesh_limit(const SearchOptions& options) { return options.max_mesh_ratio.value_or(4); }

struct Result {
  Solution solution;
  double mesh_ratio = infinity;  ///< Finite only for an accepted design.

  bool is_design() const { return mesh_ratio < infinity; }

  /// Lower is better.
  std::tuple<double, double, double> standing() const {
    return {is_design() ? static_cast<double>(solution.arrangement.size()) : infinity, mesh_ratio,
            solution.residual};
  }
};

Result judge(const SearchOptions& options, Solution solution) {
  const double mesh_ratio =
      solution.residual <= options.descent.goal ? mesh_ratio_of(solution) : infinity;
  return {std::move(solution), mesh_ratio <= mesh_limit(options) ? mesh_ratio : infinity};
}

Result run_attempt(const SearchOptions& options, const Arrangement& arrangement,
                   std::uint64_t number, const Watch& watch) {
  Random random(options.seed, number);
  DescentOptions alone = options.descent;
  alone.team = &Team::alone();
  Attempt attempt(alone,
                  {arrangement, make_start(options.start.value_or(Start::relaxed), alone.degree,
                                           arrangement, random, Team::alone(), watch)});
  attempt.converge({.most = 3, .needs_progress = true}, random, watch);
  return judge(options, attempt.solution());
}

/// Gives every rank the best of the ranks' results. Its arrangement is candidate number
/// `candidate`.
Result best_of_team(Result own, std::size_t candidate, const Schedule& schedule, const Team& team) {
  if (team.size() == 1) return own;
  std::vector<double> standings(3 * static_cast<std::size_t>(team.size()));
  const auto at = [&](std::size_t rank) {
    return std::tie(standings[3 * rank], standings[3 * rank + 1], standings[3 * rank + 2]);
  };
  at(team.rank()) = own.standing();
  team.sum(standings);
  int winner = 0;
  for (int rank = 1; rank < team.size(); ++rank) winner = at(rank) < at(winner) ? rank : winner;
  if (std::get<2>(at(winner)) == infinity) return {};

  Solution& s = own.solution;
  const auto number = [](auto value) { return static_cast<double>(value); };
  std::array header{number(candidate), number(s.solver), number(s.evaluator), number(s.iterations),
                    number(s.evaluations)};
  team.broadcast(header, winner);
  s.arrangement = schedule.arrangement(static_cast<std::size_t>(header[0]));
  s.solver = static_cast<Solver>(static_cast<int>(header[1]));
  s.evaluator = static_cast<EvaluatorKind>(static_cast<int>(header[2]));
  s.iterations = static_cast<std::int64_t>(header[3]);
  s.evaluations = static_cast<std::int64_t>(header[4]);
  std::tie(std::ignore, own.mesh_ratio, s.residual) = at(winner);
  Unknowns(s.arrangement).broadcast(s.configuration, team, winner);
  s.history.resize(s.iterations);
  team.broadcast({reinterpret_cast<double*>(s.history.data()),
                  s.history.size() * sizeof(HistoryRow) / sizeof(double)},
                 winner);
  return own;
}

/// Runs `work(k, proceed)` for k below `count`, one k to a thread at a time. Only the calling
/// thread calls `poll`, and goes on calling it while it waits for the others.
void run_in_parallel(std::size_t count, const std::function<bool()>& poll,
                     const std::function<void(std::size_t, const Watch&)>& work) {
  std::atomic<bool> stop = false;
  const auto stopping_on_failure = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      stop = true;
      throw;
    }
  };
  const auto ask = [&] {
    if (!stop && !poll()) stop = true;
  };
  run_tasks(
      count,
      [&](std::size_t k, int worker) {
        const Watch proceed = [&](const Progress& /*progress*/) {
          if (worker == 0) ask();
          return !stop;
        };
        if (k == 0 || !stop) stopping_on_failure([&] { work(k, proceed); });
      },
      [&] { stopping_on_failure(ask); });
}

/// The threads of all ranks together, so that all ranks plan the same rounds.
std::size_t workers_of(const Team& team) {
  double threads = thread_count();
  team.sum({&threads, 1});
  return static_cast<std::size_t>(threads);
}

}  // namespace

Solution search(const SearchOptions& options, Solution earlier, const Watch& poll,
                const std::function<bool(const Solution&)>& end_round) {
  const Team& team = *options.descent.team;
  const auto ranks = static_cast<std::size_t>(team.size()), workers = workers_of(team);
  Schedule schedule(options);
  std::int64_t attempts = earlier.attempts;
  Result best = judge(options, std::move(earlier));
  const auto report = [&] {
    const bool any = best.solution.residual < infinity;
    return poll({"search", best.is_design() ? best.solution.arrangement.size() : 0, attempts,
                 any ? std::optional(best.solution.residual) : std::nullopt});
  };

  bool go_on = true;
  while (go_on) {
    if (best.is_design()) schedule.secure(best.solution.arrangement.size());
    std::vector<std::size_t> round = schedule.next_round(workers);
    if (round.empty()) break;
    const bool large = schedule.is_large(round.front());
    if (large) round.resize(ranks, round.front());

    std::vector<Result> results((round.size() + ranks - 1 - team.rank()) / ranks);
    const auto place = [&](std::size_t k) { return k * ranks + team.rank(); };
    const auto work = [&](std::size_t k, const Watch& watch) {
      results[k] =
          run_attempt(options, schedule.arrangement(round[place(k)]), attempts + place(k), watch);
    };
    if (large) {
      work(0, [&](const Progress& /*progress*/) { return report(); });
    } else {
      run_in_parallel(results.size(), report, work);
    }
    attempts += static_cast<std::int64_t>(round.size());

    const auto own = std::ranges::min_element(results, {}, &Result::standing);
    Result found =
        own == results.end()
            ? best_of_team({}, 0, schedule, team)
            : best_of_team(std::move(*own), round[place(own - results.begin())], schedule, team);
    if (found.standing() < best.standing()) best = std::move(found);
    best.solution.attempts = attempts;
    go_on = end_round(best.solution);
  }

  const bool finished = best.is_design() && (!options.fewest || go_on);
  best.solution.stop = finished ? Stop::converged : go_on ? Stop::stalled : Stop::halted;
  return std::move(best.solution);
}

}  // namespace tdesign
