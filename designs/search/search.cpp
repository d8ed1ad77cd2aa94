#include "tdesign/designs/search/search.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <map>
#include <tuple>

#include "tdesign/designs/descent/attempt.hpp"
#include "tdesign/designs/search/even_out.hpp"
#include "tdesign/designs/search/schedule.hpp"
#include "tdesign/designs/start/starts.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Beyond this, some points have all but merged, or else stand round an axis of high order.
double mesh_limit(const SearchOptions& options) {
  const int fold = group_of(options.symmetry.value_or(Symmetry::none)).axial.fold;
  return options.max_mesh_ratio.value_or(std::max(4.0, 0.8 * fold));
}

bool is_accepted(const SearchOptions& options, const Rated& result) {
  return result.mesh_ratio <= mesh_limit(options);
}

/// Lower is better.
std::tuple<double, double, double> standing(const SearchOptions& options, const Rated& result) {
  const auto points = static_cast<double>(result.solution.arrangement.size());
  return {is_accepted(options, result) ? points : infinity, result.mesh_ratio,
          result.solution.residual};
}

/// From a fresh start, or else from an `earlier` design.
Rated run_attempt(const SearchOptions& options, const Arrangement& arrangement,
                  const Rated* earlier, std::uint64_t number, const Watch& watch) {
  Random random(options.seed, number);
  DescentOptions alone = options.descent;
  alone.team = &Team::alone();
  if (earlier != nullptr) {
    Rated best = *earlier;
    const double aim = is_accepted(options, best) ? 0.97 * best.mesh_ratio : mesh_limit(options);
    walk(alone, best, aim, Schedule::hops, random, watch);
    return best;
  }
  Attempt attempt(alone,
                  {arrangement, make_start(options.start.value_or(Start::relaxed), alone.degree,
                                           arrangement, random, Team::alone(), watch)});
  attempt.converge({.most = 3, .needs_progress = true}, random, watch);
  Rated result(attempt.solution(), alone.goal);
  // A search for the fewest points spends nothing on the designs that it is about to pass.
  const auto aim = options.fewest ? options.max_mesh_ratio : mesh_aim(options, arrangement);
  if (aim && result.mesh_ratio < infinity) even_out(alone, result, *aim, watch);
  return result;
}

/// Gives every rank the best of the ranks' results. Its arrangement is candidate number
/// `candidate`.
Rated best_of_team(const SearchOptions& options, Rated own, std::size_t candidate,
                   const Schedule& schedule, const Team& team) {
  if (team.size() == 1) return own;
  std::vector<double> standings(3 * static_cast<std::size_t>(team.size()));
  const auto at = [&](std::size_t rank) {
    return std::tie(standings[3 * rank], standings[3 * rank + 1], standings[3 * rank + 2]);
  };
  at(team.rank()) = standing(options, own);
  team.sum(standings);
  int winner = 0;
  for (int rank = 1; rank < team.size(); ++rank) winner = at(rank) < at(winner) ? rank : winner;
  if (std::get<2>(at(winner)) == infinity) return {};

  Solution& s = own.solution;
  const auto number = [](auto value) { return static_cast<double>(value); };
  std::array header{number(candidate),    number(s.solver),      number(s.evaluator),
                    number(s.iterations), number(s.evaluations), number(s.stop)};
  team.broadcast(header, winner);
  s.arrangement = schedule.arrangement(static_cast<std::size_t>(header[0]));
  s.solver = static_cast<Solver>(static_cast<int>(header[1]));
  s.evaluator = static_cast<EvaluatorKind>(static_cast<int>(header[2]));
  s.iterations = static_cast<std::int64_t>(header[3]);
  s.evaluations = static_cast<std::int64_t>(header[4]);
  s.stop = static_cast<Stop>(static_cast<int>(header[5]));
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
  Rated best(std::move(earlier), options.descent.goal);
  const auto report = [&] {
    const bool any = best.solution.residual < infinity;
    return poll({"search", is_accepted(options, best) ? best.solution.arrangement.size() : 0,
                 attempts, any ? std::optional(best.solution.residual) : std::nullopt});
  };
  const auto standing_of = [&](const Rated& result) { return standing(options, result); };
  std::map<std::size_t, Rated> designs;  // This rank's best of each candidate.

  bool go_on = true;
  while (go_on) {
    if (is_accepted(options, best)) {
      const std::size_t points = best.solution.arrangement.size();
      schedule.secure(points);
      std::erase_if(designs,
                    [&](auto& d) { return d.second.solution.arrangement.size() > points; });
    }
    std::vector<Schedule::Task> round = schedule.next_round(workers);
    if (round.empty()) break;
    const bool large = schedule.is_large(round.front().candidate);
    if (large) round.resize(ranks, round.front());

    std::vector<Rated> results((round.size() + ranks - 1 - team.rank()) / ranks);
    const auto place = [&](std::size_t k) { return k * ranks + team.rank(); };
    const auto work = [&](std::size_t k, const Watch& watch) {
      const auto [candidate, walks] = round[place(k)];
      const auto design = walks ? designs.find(candidate) : designs.end();
      results[k] = run_attempt(options, schedule.arrangement(candidate),
                               design == designs.end() ? nullptr : &design->second,
                               attempts + place(k), watch);
    };
    if (large) {
      work(0, [&](const Progress& /*progress*/) { return report(); });
    } else {
      run_in_parallel(results.size(), report, work);
    }
    attempts += static_cast<std::int64_t>(round.size());

    std::vector<double> residuals(round.size());
    for (std::size_t k = 0; k < results.size(); ++k) {
      residuals[place(k)] = results[k].solution.residual;
      if (results[k].mesh_ratio == infinity) continue;
      Rated& design = designs[round[place(k)].candidate];
      if (results[k].mesh_ratio < design.mesh_ratio) design = results[k];
    }
    team.sum(residuals);
    for (std::size_t k = 0; k < round.size(); ++k) schedule.learn(round[k].candidate, residuals[k]);

    const auto own = std::ranges::min_element(results, {}, standing_of);
    Rated found = own == results.end()
                      ? best_of_team(options, {}, 0, schedule, team)
                      : best_of_team(options, std::move(*own),
                                     round[place(own - results.begin())].candidate, schedule, team);
    if (standing_of(found) < standing_of(best)) best = std::move(found);
    best.solution.attempts = attempts;
    go_on = end_round(best.solution);
  }

  const bool finished = is_accepted(options, best) && (!options.fewest || go_on);
  const Stop failure =
      best.solution.stop == Stop::max_iterations ? Stop::max_iterations : Stop::stalled;
  best.solution.stop = finished ? Stop::converged : go_on ? failure : Stop::halted;
  return std::move(best.solution);
}

}  // namespace tdesign
