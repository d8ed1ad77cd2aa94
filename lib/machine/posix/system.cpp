#include "tdesign/lib/machine/system.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <mutex>
#include <vector>

#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {
namespace {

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

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

int installed_processors() { return static_cast<int>(sysconf(_SC_NPROCESSORS_CONF)); }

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

bool on_fork(void (*before)(), void (*in_parent)(), void (*in_child)()) {
  pthread_atfork(before, in_parent, in_child);
  return true;
}

void* load_library(const std::string& name, bool only_if_present) {
  return dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL | (only_if_present ? RTLD_NOLOAD : 0));
}

void* find_symbol(void* library, const char* name) { return dlsym(library, name); }

}  // namespace tdesign
