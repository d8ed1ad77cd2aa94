#include "signals.hpp"

#include <atomic>
#include <csignal>
#include <ctime>
#include <initializer_list>

namespace tdesign::cli {
namespace {

std::atomic<int> noted = 0;
std::atomic<long> noted_at_ms = 0;

void note(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  // Job launchers often send one request twice, to the process and to its group.
  if (long none = 0; noted_at_ms.compare_exchange_strong(none, ms)) {
    noted = signal;
  } else if (ms - noted_at_ms >= 1000) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

SignalWatcher::SignalWatcher(std::function<void()> action) {
  if (noted != 0) {
    action();
    return;
  }
  try {
    thread_ = std::thread([action = std::move(action), ended = end_.get_future()] {
      while (noted == 0) {
        if (ended.wait_for(std::chrono::milliseconds(10)) == std::future_status::ready) return;
      }
      action();
    });
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
    // Where no thread may be started, the signal waits for the end of the work.
  }
}

SignalWatcher::~SignalWatcher() {
  end_.set_value();
  if (thread_.joinable()) thread_.join();
}

void defer_signals() {
  struct sigaction action {};
  action.sa_handler = note;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
  }
}

int noted_signal() { return noted; }

}  // namespace tdesign::cli
