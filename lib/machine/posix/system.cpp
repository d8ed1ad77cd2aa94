#include "tdesign/lib/machine/system.hpp"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <mutex>
#include <thread>
#include <vector>

#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

std::bitset<1024> allowed_processors() {
  auto allowed = std::bitset<1024>().set();
#ifdef __linux__
  if (cpu_set_t own{}; sched_getaffinity(0, sizeof own, &own) == 0) {
    for (std::size_t k = 0; k < allowed.size(); ++k) allowed[k] = CPU_ISSET(k, &own);
  }
#endif
  return allowed;
}

int startable_threads(int wanted) {
  // A thread reserves a stack and a heap of its own. Half of the room stays for the work.
  const auto goal =
      static_cast<std::size_t>(std::min<double>(wanted, address_space_left() / 2 / (72 << 20)));
  std::mutex gate;
  std::unique_lock closed(gate);
  std::vector<std::thread> started;
  try {
    // One thread is spare, since a joined thread counts against the limits for a moment longer.
    while (goal > 0 && started.size() <= goal)
      started.emplace_back([&] { const std::scoped_lock passing(gate); });
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
    // The limit is reached.
  }
  closed.unlock();
  for (std::thread& thread : started) thread.join();
  return std::max(static_cast<int>(started.size()) - 1, 0);
}

bool on_fork(void (*before)(), void (*in_parent)(), void (*in_child)()) {
  pthread_atfork(before, in_parent, in_child);
  return true;
}

}  // namespace tdesign
