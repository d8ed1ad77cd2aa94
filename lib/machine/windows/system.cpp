#include "tdesign/lib/machine/system.hpp"

#include <windows.h>

#include <malloc.h>

#include <algorithm>
#include <cmath>

#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

/// GetThreadTimes counts in ticks of 16 ms.
double thread_seconds() { return wall_seconds(); }

std::bitset<1024> allowed_processors() { return std::bitset<1024>().set(); }

/// Windows limits threads by their stacks alone, which OpenMP keeps small.
int startable_threads(int wanted) { return std::min(wanted, 1024); }

bool on_fork(void (* /*before*/)(), void (* /*in_parent*/)(), void (* /*in_child*/)()) {
  return true;
}

double installed_memory() {
  MEMORYSTATUSEX status{.dwLength = sizeof status};
  return GlobalMemoryStatusEx(&status) != 0 ? static_cast<double>(status.ullTotalPhys) : HUGE_VAL;
}

double address_space_left() { return HUGE_VAL; }

void return_freed_memory() { _heapmin(); }

}  // namespace tdesign
