// All parallel loops go through here, onto OpenMP. The team that runs a loop may be smaller than
// thread_count(), so a result must not depend on which thread does what.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

/// Calls `task(k, worker)` for each k below `count`, roughly in order. No two tasks run at once
/// with the same `worker`, which is below thread_count() and is 0 on the calling thread. Loops
/// within a task run on its thread. After an exception no task is begun, and it is rethrown.
/// The calling thread repeats `while_waiting`, if given, until the others have finished too.
void run_tasks(std::size_t count, const std::function<void(std::size_t, int)>& task,
               const std::function<void()>& while_waiting = {});

/// Calls `work(begin, end)` on ranges of `chunk` that cover [0, count). Without `worthwhile`, or on
/// one thread, there is a single range and OpenMP is not entered: even a team of one costs a system
/// call, which a small search would feel.
template <class Work>
void parallel_ranges(std::size_t count, std::size_t chunk, bool worthwhile, const Work& work) {
  if (!worthwhile || count <= chunk || thread_count() == 1) return work(std::size_t{0}, count);
  run_tasks((count + chunk - 1) / chunk, [&](std::size_t k, int /*worker*/) {
    work(k * chunk, std::min(count, (k + 1) * chunk));
  });
}

/// The same for `work(i)`.
template <class Work>
void parallel_for(std::size_t count, std::size_t chunk, bool worthwhile, const Work& work) {
  parallel_ranges(count, chunk, worthwhile, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) work(i);
  });
}

}  // namespace tdesign
