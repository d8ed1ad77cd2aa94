#include "tdesign/lib/machine/parallel.hpp"

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <vector>

#include "tdesign/lib/machine/governor.hpp"
#include "tdesign/lib/machine/openmp.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign {
namespace {

/// OpenMP keeps a pool for each thread that starts teams, as large as the latest team.
thread_local int pool_size = 1;
thread_local Governor governor;

/// The child of a fork would wait for ever for the pool's threads, which it does not inherit.
[[maybe_unused]] const bool fork_handler = on_fork(
    [] {
      if (omp_get_level() == 0 && omp_pause_resource_all(omp_pause_soft) == 0) pool_size = 1;
    },
    nullptr, nullptr);

/// One loop. Worker w takes the tasks w, w + size, and so on, which keeps their data in its cache
/// from loop to loop. Then it takes those that the others have not begun.
class Loop {
 public:
  Loop(int size, std::size_t count, const std::function<void(std::size_t, int)>& task)
      : lanes_(size), count_(count), task_(task) {}

  void work(int worker) {
    const double processor_start = thread_seconds();
    const std::size_t size = lanes_.size();
    for (std::size_t turn = 0; turn < size; ++turn) {
      const std::size_t lane = (worker + turn) % size;
      for (std::size_t k = 0; !failed_ && (k = lane + size * lanes_[lane].taken++) < count_;)
        guarded([&] { task_(k, worker); });
    }
    lanes_[worker].delay = wall_seconds() - start_ - (thread_seconds() - processor_start);
    ++finished_;
  }

  void wait_for(int workers, const std::function<void()>& while_waiting) {
    while (finished_ < workers) {
      guarded(while_waiting);
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }

  void finish() const {
    const double now = wall_seconds(), seconds = now - start_;
    double worst = 0;
    int late = 0;
    for (const Lane& lane : lanes_) {
      worst = std::max(worst, lane.delay);
      late += lane.delay > Governor::tolerated_share * seconds ? 1 : 0;
    }
    governor.record(static_cast<int>(lanes_.size()), seconds, worst, late, now);
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct alignas(64) Lane {
    std::atomic<std::size_t> taken = 0;
    double delay = 0;  ///< Seconds for which its worker had no core.
  };

  /// An exception must not leave an OpenMP region.
  template <class Action>
  void guarded(const Action& action) {
    try {
      action();
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  std::vector<Lane> lanes_;
  std::size_t count_;
  const std::function<void(std::size_t, int)>& task_;
  double start_ = wall_seconds();
  std::atomic<int> finished_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

/// The number of threads that a loop gets now.
int present_team() {
  const int wanted = std::min(thread_count(), omp_get_thread_limit());
  if (wanted == 1 || omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  int team = governor.team(wanted, wall_seconds());
  if (team > pool_size) {
    const int possible = pool_size + startable_threads(team - pool_size);
    if (possible < team) governor.shrink_to(team = possible, wall_seconds());
  }
  if (team > 1) pool_size = team;
  return team;
}

}  // namespace

void run_tasks(std::size_t count, const std::function<void(std::size_t, int)>& task,
               const std::function<void()>& while_waiting) {
  const int team = count > 1 ? present_team() : 1;
  if (team == 1) {
    const ScopedThreads alone(1);
    for (std::size_t k = 0; k < count; ++k) task(k, 0);
    return;
  }
  Loop loop(team, count, task);
#pragma omp parallel num_threads(team)
  {
    const ScopedThreads alone(1);
    const int worker = omp_get_thread_num();
    loop.work(worker);
    if (worker == 0 && while_waiting) loop.wait_for(omp_get_num_threads(), while_waiting);
  }
  loop.finish();
}

}  // namespace tdesign
