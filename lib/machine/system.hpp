// What the libraries ask of the operating system, files aside. The folders posix, windows and none
// each answer it, and the build takes one of them.
#pragma once

#include <bitset>
#include <chrono>

namespace tdesign {

/// The seconds since some fixed time.
inline double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// The processor time of the calling thread, or wall_seconds() where that is not known to a
/// fraction of a millisecond.
double thread_seconds();

double installed_memory();

/// The processors that this process may run on, which are all unless the system binds it.
std::bitset<1024> allowed_processors();

/// Has these called around each fork, where there are forks. Any may be null. Returns true.
bool on_fork(void (*before)(), void (*in_parent)(), void (*in_child)());

}  // namespace tdesign
