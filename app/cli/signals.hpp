#pragma once

#include <functional>
#include <future>
#include <thread>

namespace tdesign::cli {

/// From now on SIGINT, SIGTERM and SIGHUP are noted, so that the work can be saved. Another one,
/// a second or more later, ends the process at once. A signal that the parent ignored, as nohup
/// and a shell's background jobs do, stays ignored.
void defer_signals();

/// The signal that was noted, or 0.
int noted_signal();

/// Runs `action`, which must not throw, as soon as a signal is noted while this object lives: at
/// once, or later on a thread of its own.
class SignalWatcher {
 public:
  explicit SignalWatcher(std::function<void()> action);
  ~SignalWatcher();
  SignalWatcher(const SignalWatcher&) = delete;
  SignalWatcher& operator=(const SignalWatcher&) = delete;

 private:
  std::promise<void> end_;
  std::thread thread_;
};

}  // namespace tdesign::cli
