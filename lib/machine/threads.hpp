// How many threads the work is laid out for. Results depend on this number alone, never on how
// many threads the system grants.
#pragma once

namespace tdesign {

/// The count of the innermost ScopedThreads, or else OpenMP's. Unless the user set OpenMP's, it is
/// cut to the cores that CPU affinity and the control group's quota allow.
int thread_count();

/// Sets thread_count() for the calling thread while it lives. Zero keeps the count.
class ScopedThreads {
 public:
  explicit ScopedThreads(int count);
  ~ScopedThreads();
  ScopedThreads(const ScopedThreads&) = delete;
  ScopedThreads& operator=(const ScopedThreads&) = delete;

 private:
  int before_;
};

/// The first number of OMP_NUM_THREADS, or 0 if there is none.
int threads_from_environment();

/// How many of `wanted` more threads the limits on processes and memory would let OpenMP start.
/// It ends the process when it cannot start one.
int startable_threads(int wanted);

}  // namespace tdesign
