#include "tdesign/designs/generate/plan/schedule.hpp"

#include <algorithm>

#include "tdesign/designs/core/tuning.hpp"
#include "tdesign/designs/generate/plan/candidates.hpp"
#include "tdesign/designs/generate/solve/costs.hpp"

namespace tdesign {

double Schedule::patience(const Request& options) {
  // A run that must meet a bound on the mesh ratio may use all of its time limit.
  return std::max(options.fewest ? tuned::fewest_seconds : tuned::restart_seconds,
                  options.max_mesh_ratio ? options.time_limit.value_or(0) : 0);
}

Schedule::Schedule(const Request& options, const std::vector<Arrangement>& candidates, int most)
    : fewest_(options.fewest) {
  const int degree = options.degree;
  for (const Arrangement& arrangement : candidates) {
    const auto spare = static_cast<double>(arrangement.spare_unknowns(degree));
    const double cost = attempt_cost(degree, arrangement);
    // Cheap attempts can afford to chase rare designs.
    const double seconds = patience(options);
    const int patient = static_cast<int>(
        std::clamp(seconds / cost, fewest_ ? 24.0 : 8.0, seconds > 4 ? 2000.0 : 200.0));
    const int allowance = arrangement.orbits == 0 ? 1
                          : spare < 0             ? (cost < 0.02 ? 12 : 1)
                                                  : patient;
    // In a search for the fewest points, a design with much slack is only a first step. The more
    // time there is, the fewer such steps are needed.
    double toll =
        fewest_ && spare > 8 ? options.time_limit.value_or(0) * arrangement.slack(degree) : 0;
    if (!options.points && !fewest_) {
      // Any of these counts will do, but the smaller are worth some more work.
      const double counted = counted_points(degree);
      const double excess = std::max(static_cast<double>(arrangement.size()) - counted, 0.0);
      const double tolerable = arrangement.types().on_mirrors.empty()
                                   ? tuned::tolerable_excess
                                   : tuned::tolerable_with_mirrors;
      toll = cost * std::pow(excess / (tolerable * counted + 1), 2);
    }
    entries_.push_back({arrangement, arrangement.size(), cost, odds_of(degree, arrangement), toll,
                        std::min(allowance, most)});
  }
}

bool Schedule::is_large(std::size_t candidate) const {
  // An attempt that is likely to succeed counts as large sooner, since a second one beside it would
  // be wasted.
  const Entry& entry = entries_[candidate];
  return entry.cost > (entry.odds > 0.75 ? tuned::large_attempt / 5 : tuned::large_attempt);
}

void Schedule::learn(std::size_t candidate, double residual) {
  Entry& entry = entries_[candidate];
  ++entry.ended;
  entry.closest = std::min(entry.closest, residual);
}

void Schedule::secure(std::size_t points) {
  if (secured_ == 0 || points < secured_) {
    secured_ = points;
    ties_left_ = 6;
  }
}

double Schedule::priority(const Entry& entry) const {
  if (entry.tries >= entry.allowance) return 0;
  // If a count has designs, its local minima have residuals all the way down to zero. If several
  // attempts all end far above that, something in the symmetry stands in the way.
  const double doubt =
      entry.ended < 2 ? 1 : std::max(1.0, entry.closest * entry.ended / tuned::wide_miss);
  const double odds = entry.odds / ((1 + entry.tries) * doubt), cost = entry.cost + entry.toll;
  if (secured_ == 0) return odds / cost;
  if (!fewest_ || entry.points > secured_) return 0;
  // Once nothing smaller is left, a few more designs of the same size may improve the mesh ratio.
  if (entry.points == secured_) return ties_left_ > 0 && entry.cost < 1 ? 1e-9 * odds : 0;
  // The square root keeps hopeless counts, far below the best, from taking all the attempts from
  // those just below it.
  return odds * std::sqrt(static_cast<double>(secured_ - entry.points)) / cost;
}

std::size_t Schedule::most_promising() const {
  return std::ranges::max_element(entries_, {}, [&](const Entry& e) { return priority(e); }) -
         entries_.begin();
}

std::vector<Schedule::Task> Schedule::next_round(std::size_t workers) {
  std::vector<Task> round;
  double total = 0, dearest = 0;
  const auto width = static_cast<double>(workers);
  // Until a design is secured, any success makes the rest of a round useless.
  const std::size_t most = (secured_ == 0 ? 1 : 8) * workers;
  while (round.size() < most && (round.empty() || total < 3 * width * dearest)) {
    const std::size_t candidate = most_promising();
    Entry* const best = &entries_[candidate];
    if (priority(*best) == 0) break;
    if (!round.empty() && (is_large(candidate) || is_large(round.front().candidate))) break;
    // Trying designs nearby makes a large set more even, but a small one may never leave its
    // pattern that way. So while a candidate's designs are too uneven, it spends as much work on
    // new starts.
    constexpr int nearby_cost = tuned::nearby_tries / 2;
    const bool from_design =
        best->closest <= default_tolerance &&
        (best->since_design++ % (1 + nearby_cost) == 0 || best->points == secured_);
    round.push_back({candidate, from_design});
    if (from_design) best->allowance -= nearby_cost;
    ++best->tries;
    if (best->points == secured_) --ties_left_;
    total += best->cost;
    dearest = std::max(dearest, best->cost);
  }
  std::ranges::stable_sort(round, std::greater{},
                           [&](Task task) { return entries_[task.candidate].cost; });
  return round;
}

}  // namespace tdesign
