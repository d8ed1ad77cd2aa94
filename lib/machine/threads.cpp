#include "tdesign/lib/machine/threads.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <vector>

#include "tdesign/lib/machine/control_group.hpp"
#include "tdesign/lib/machine/memory.hpp"

namespace tdesign {
namespace {

thread_local int chosen_threads = 0;

/// A count that differs from this one was set by the program that hosts the library.
const int openmp_threads_at_load = omp_get_max_threads();

int default_threads() {
  const int openmp = omp_get_max_threads(), count = std::min(openmp, omp_get_thread_limit());
  if (count == 1 || openmp != openmp_threads_at_load || threads_from_environment() > 0)
    return count;
  static const double quota = std::ceil(ControlGroup().cpu_quota());
  return static_cast<int>(std::min<double>(std::min(count, omp_get_num_procs()), quota));
}

/// What OMP_STACKSIZE asks for, by default in kilobytes, or 0.
double requested_stack_bytes() {
  const char* text = std::getenv("OMP_STACKSIZE");
  if (text == nullptr) text = std::getenv("GOMP_STACKSIZE");
  if (text == nullptr) return 0;
  char* unit = nullptr;
  const auto number = static_cast<double>(std::strtoull(text, &unit, 10));
  const int letter = unit[std::strspn(unit, " \t")] | 0x20;
  return std::ldexp(number, letter == 'b' ? 0 : letter == 'm' ? 20 : letter == 'g' ? 30 : 10);
}

}  // namespace

int thread_count() { return chosen_threads > 0 ? chosen_threads : default_threads(); }

ScopedThreads::ScopedThreads(int count) : before_(chosen_threads) {
  chosen_threads = count > 0 ? count : thread_count();
}

ScopedThreads::~ScopedThreads() { chosen_threads = before_; }

ScopedOpenMp::ScopedOpenMp(int count) : before_(omp_get_max_threads()) {
  omp_set_num_threads(count);
}

ScopedOpenMp::~ScopedOpenMp() { omp_set_num_threads(before_); }

int threads_from_environment() {
  const char* text = std::getenv("OMP_NUM_THREADS");
  return text == nullptr
             ? 0
             : static_cast<int>(std::clamp(std::strtol(text, nullptr, 10), 0L, 1L << 20));
}

int startable_threads(int wanted) {
  std::vector<pthread_t> started;
  started.reserve(wanted + 1);
  pthread_attr_t attributes{};
  pthread_attr_init(&attributes);
  if (const double requested = requested_stack_bytes(); requested > 0)
    pthread_attr_setstacksize(&attributes, static_cast<std::size_t>(std::min(requested, 1e18)));
  std::size_t stack = 0;
  pthread_attr_getstacksize(&attributes, &stack);
  // A thread also reserves a heap of its own. Half of the room stays for the work.
  constexpr double heap = 64 << 20;
  const double affordable = address_space_left() / 2 / (static_cast<double>(stack) + heap);
  const auto goal = static_cast<std::size_t>(std::min<double>(wanted, affordable));

  // One thread is spare, since a joined thread counts against the limits for a moment longer.
  std::mutex gate;
  gate.lock();
  const auto wait = [](void* mutex) -> void* {
    const std::scoped_lock passing(*static_cast<std::mutex*>(mutex));
    return nullptr;
  };
  for (pthread_t thread{}; goal > 0 && started.size() <= goal &&
                           pthread_create(&thread, &attributes, wait, &gate) == 0;) {
    started.push_back(thread);
  }
  gate.unlock();
  for (const pthread_t thread : started) pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return std::max(static_cast<int>(started.size()) - 1, 0);
}

}  // namespace tdesign
