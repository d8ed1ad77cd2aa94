#include "tdesign/designs/generate/search/search.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <map>
#include <tuple>

#include "tdesign/designs/generate/plan/schedule.hpp"
#include "tdesign/designs/generate/spread/even_out.hpp"
#include "tdesign/designs/geometry.hpp"
#include "tdesign/harmonics/team.hpp"
#include "tdesign/lib/machine/parallel.hpp"

namespace tdesign {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Which results a search accepts, and which it prefers.
class Judge {
 public:
  explicit Judge(const Request& o)
      : goal_(o.goal()),
        bound_(o.max_mesh_ratio),
        // The rings round an axis of high order cannot be even.
        usual_(std::max(tuned::worst_mesh_ratio, 0.8 * group_of(o.pattern().symmetry).axial.fold)),
        kept_apart_(o.keep.size() < 2 ? infinity
                                      : measure_geometry(o.keep).separation.value_or(0)) {}

  /// A solve may draw a free point onto another, most often onto a kept one, since such a pair acts
  /// like a derivative there. That is bad luck, unless the kept points are as close themselves.
  double mesh_limit(const Solution& result) const {
    const double usual_hole = 5 / std::sqrt(static_cast<double>(result.arrangement.size()));
    return bound_.value_or(std::max(usual_, 2 * usual_hole / kept_apart_));
  }

  bool accepts(const Solution& result) const {
    return result.residual <= goal_ && result.mesh_ratio <= mesh_limit(result);
  }

  /// A result's rank, where lower is better: by its size if it is accepted, then by its mesh ratio
  /// and residual.
  std::tuple<double, double, double> operator()(const Solution& result) const {
    const auto points = static_cast<double>(result.arrangement.size());
    return {accepts(result) ? points : infinity, result.mesh_ratio, result.residual};
  }

 private:
  double goal_;
  std::optional<double> bound_;
  double usual_, kept_apart_;
};

/// Makes one attempt, from an `earlier` design if there is one, and else from a fresh start.
Solution run_attempt(const Request& o, const Judge& judge, const Arrangement& arrangement,
                     const Solution* earlier, std::uint64_t number, const CarryOut& carry_out,
                     const Watch& watch) {
  Random random(o.seed, number);
  const Recipe recipe =
      earlier == nullptr ? recipe_for_attempt(o, arrangement)
                         : recipe_for_nearby(o, arrangement,
                                             judge.accepts(*earlier) ? 0.97 * earlier->mesh_ratio
                                                                     : judge.mesh_limit(*earlier));
  Monitor monitor(watch);
  Solution result = carry_out(recipe, earlier != nullptr ? *earlier : Solution(), random, monitor);
  rate(result, o.goal());
  return result;
}

/// Gives every rank the best of the ranks' results. Its arrangement is candidate number
/// `candidate`.
Solution best_of_team(const Judge& judge, Solution s, std::size_t candidate,
                      const Schedule& schedule, const Team& team) {
  if (team.size() == 1) return s;
  std::vector<double> standings(3 * static_cast<std::size_t>(team.size()));
  const auto at = [&](std::size_t rank) {
    return std::tie(standings[3 * rank], standings[3 * rank + 1], standings[3 * rank + 2]);
  };
  at(team.rank()) = judge(s);
  team.sum(standings);
  int winner = 0;
  for (int rank = 1; rank < team.size(); ++rank) winner = at(rank) < at(winner) ? rank : winner;
  if (std::get<2>(at(winner)) == infinity) return {};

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
  std::tie(std::ignore, s.mesh_ratio, s.residual) = at(winner);
  Unknowns(s.arrangement).broadcast(s.configuration, team, winner);
  s.history.resize(s.iterations);
  team.broadcast({reinterpret_cast<double*>(s.history.data()),
                  s.history.size() * sizeof(HistoryRow) / sizeof(double)},
                 winner);
  return s;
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

Solution search(const Request& o, Schedule schedule, Solution best, const CarryOut& carry_out,
                Monitor& monitor) {
  const Judge judge(o);
  rate(best, o.goal());
  const Team& team = *o.team;
  const auto ranks = static_cast<std::size_t>(team.size()), workers = workers_of(team);
  std::int64_t attempts = best.attempts;
  const auto progress = [&] {
    return Progress{"search", judge.accepts(best) ? best.arrangement.size() : 0, attempts,
                    best.residual < infinity ? std::optional(best.residual) : std::nullopt};
  };
  const auto report = [&] { return monitor.poll(progress()); };
  std::map<std::size_t, Solution> designs;  // This rank's best of each candidate.

  bool go_on = true;
  while (go_on) {
    if (judge.accepts(best)) {
      const std::size_t points = best.arrangement.size();
      schedule.secure(points);
      std::erase_if(designs, [&](auto& d) { return d.second.arrangement.size() > points; });
    }
    std::vector<Schedule::Task> round = schedule.next_round(workers);
    if (round.empty()) break;
    const bool large = schedule.is_large(round.front().candidate);
    if (large) round.resize(ranks, round.front());

    std::vector<Solution> results((round.size() + ranks - 1 - team.rank()) / ranks);
    const auto place = [&](std::size_t k) { return k * ranks + team.rank(); };
    const auto work = [&](std::size_t k, const Watch& watch) {
      const auto [candidate, from_design] = round[place(k)];
      const auto design = from_design ? designs.find(candidate) : designs.end();
      results[k] = run_attempt(o, judge, schedule.arrangement(candidate),
                               design == designs.end() ? nullptr : &design->second,
                               attempts + place(k), carry_out, watch);
    };
    if (large) {
      work(0, [&](const Progress& /*progress*/) { return report(); });
    } else {
      run_in_parallel(results.size(), report, work);
    }
    attempts += static_cast<std::int64_t>(round.size());

    std::vector<double> residuals(round.size());
    for (std::size_t k = 0; k < results.size(); ++k) {
      residuals[place(k)] = results[k].residual;
      if (results[k].mesh_ratio == infinity) continue;
      Solution& design = designs[round[place(k)].candidate];
      if (results[k].mesh_ratio < design.mesh_ratio) (design = results[k]).stop = Stop::converged;
    }
    team.sum(residuals);
    for (std::size_t k = 0; k < round.size(); ++k) schedule.learn(round[k].candidate, residuals[k]);

    const auto own = std::ranges::min_element(results, {}, judge);
    Solution found =
        own == results.end()
            ? best_of_team(judge, {}, 0, schedule, team)
            : best_of_team(judge, std::move(*own), round[place(own - results.begin())].candidate,
                           schedule, team);
    if (judge(found) < judge(best)) best = std::move(found);
    best.attempts = attempts;
    go_on = monitor(progress(), [&] { return best; });
  }

  if (judge.accepts(best) && (!o.fewest || go_on)) {
    best.stop = Stop::converged;
  } else if (!go_on) {
    best.stop = Stop::halted;
  } else if (best.stop == Stop::halted) {  // The result comes unchanged from a checkpoint.
    best.stop = Stop::stalled;
  }
  return best;
}

Solution restart(const Request& o, Solution first, bool should_be_even, int attempts,
                 const CarryOut& carry_out, Monitor& monitor) {
  // A stall at a tiny residual is due to rounding errors, and a new start would end the same way.
  const bool stuck = first.stop == Stop::stalled && first.residual > default_tolerance;
  if (!stuck && !(first.stop == Stop::converged && should_be_even)) return first;
  Schedule schedule(o, {first.arrangement}, attempts);
  return search(o, std::move(schedule), std::move(first), carry_out, monitor);
}

}  // namespace tdesign
