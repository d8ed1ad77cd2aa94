#pragma once

#include <memory>
#include <mutex>

#include "tdesign/lib/machine/system.hpp"

namespace tdesign {

/// The process's one mutex for `Subject`. A fork waits for it, so a child never inherits it locked
/// by a thread that it does not have, nor the state behind it half changed.
template <class Subject>
std::recursive_mutex& fork_safe_mutex() {
  static std::recursive_mutex mutex;
  // The child's thread is not the owner in the mutex's eyes, and so cannot unlock it.
  [[maybe_unused]] static const bool registered =
      on_fork([] { mutex.lock(); }, [] { mutex.unlock(); }, [] { std::construct_at(&mutex); });
  return mutex;
}

}  // namespace tdesign
