#include "signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>

#include "tdesign/lib/machine/program.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign::cli {
namespace {

std::atomic<int> noted = 0;
std::atomic<std::int64_t> noted_at_ms = 0;

void note(int signal) {
  const auto ms = static_cast<std::int64_t>(1000 * wall_seconds());
  // Job launchers often send one request twice, to the process and to its group.
  if (std::int64_t none = 0; noted_at_ms.compare_exchange_strong(none, ms)) {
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

void defer_signals() { catch_stop_signals(note); }

int noted_signal() { return noted; }

}  // namespace tdesign::cli
