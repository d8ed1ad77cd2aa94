#pragma once

#include <limits>

namespace tdesign {

/// Chooses how many threads to run, from how long they have been kept waiting for a core.
///
/// OpenMP's threads spin at the end of a loop. If one of them has lost its core to another process,
/// a loop of microseconds takes a whole time slice. A library cannot turn the spinning off, so the
/// team shrinks until its threads run undisturbed, and now and then tries to grow again.
/// Times are in seconds.
class Governor {
 public:
  /// The size of the team for a loop that starts at `now`.
  int team(int wanted, double now);

  /// Notes a loop of `team` threads that took `seconds`. `late_threads` of them stood without a
  /// core for a good part of that, the worst for `delay`.
  void record(int team, double seconds, double delay, int late_threads, double now);

  /// Holds the team at this size for a while, which is longer each time that growing fails at once.
  void shrink_to(int team, double now);

  /// The share of a loop's time that a thread may lose before a smaller team would do as well.
  static constexpr double tolerated_share = 0.35;

 private:
  static constexpr double trial_credit = 2e-3, most_credit = 40e-3;
  static constexpr double shortest_pause = 20e-3, longest_pause = 1;

  int ceiling_ = std::numeric_limits<int>::max();
  /// The delay that may still be put down to chance, before the team shrinks.
  double credit_ = 3 * trial_credit;
  double pause_ = 0, grow_at_ = 0, grown_at_ = 0;
};

}  // namespace tdesign
