#pragma once

#include <pthread.h>

#include <memory>
#include <mutex>

namespace tdesign {

/// The process's one mutex for `Subject`. A fork waits for it, so a child never inherits it locked
/// by a thread that it does not have, nor the state behind it half changed.
template <class Subject>
std::recursive_mutex& fork_safe_mutex() {
  static std::recursive_mutex mutex;
  // The child's thread is not the owner in the mutex's eyes, and so cannot unlock it.
  [[maybe_unused]] static const int registered = pthread_atfork(
      [] { mutex.lock(); }, [] { mutex.unlock(); }, [] { std::construct_at(&mutex); });
  return mutex;
}

}  // namespace tdesign
