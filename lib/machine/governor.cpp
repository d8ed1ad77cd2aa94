#include "tdesign/lib/machine/governor.hpp"

#include <algorithm>

namespace tdesign {

int Governor::team(int wanted, double now) {
  if (ceiling_ < wanted && now >= grow_at_) {
    ceiling_ *= 2;
    grown_at_ = now;
    grow_at_ = now + shortest_pause;
    credit_ = trial_credit;
  }
  return std::min(wanted, ceiling_);
}

void Governor::record(int team, double seconds, double delay, int late_threads, double now) {
  // Waking a thread on an idle core takes this long, and is no sign of load.
  constexpr double waking = 1e-4;
  credit_ += tolerated_share * seconds - std::max(delay - waking, 0.0);
  credit_ = std::min(credit_, most_credit);
  if (credit_ < 0) shrink_to(std::min(team - late_threads, 3 * team / 4), now);
}

void Governor::shrink_to(int team, double now) {
  const bool relapse = now - grown_at_ < 10 * shortest_pause;
  pause_ = std::clamp(relapse ? 2 * pause_ : 0, shortest_pause, longest_pause);
  ceiling_ = std::max(team, 1);
  grow_at_ = now + pause_;
  credit_ = trial_credit;
}

}  // namespace tdesign
