#include "tdesign/lib/machine/system.hpp"

#include <windows.h>

#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

/// GetThreadTimes counts in ticks of 16 ms.
double thread_seconds() { return wall_seconds(); }

int installed_processors() {
  return static_cast<int>(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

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

bool can_map(double bytes) {
  void* const trial = VirtualAlloc(nullptr, static_cast<std::size_t>(bytes) + 1,
                                   MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  return trial != nullptr && VirtualFree(trial, 0, MEM_RELEASE) != 0;
}

void return_freed_memory() { _heapmin(); }

void* load_library(const std::string& name, bool only_if_present) {
  const std::filesystem::path path = std::filesystem::path(name).make_preferred();
  // The working folder is not searched.
  return only_if_present ? GetModuleHandleW(path.c_str())
                         : LoadLibraryExW(path.c_str(), nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

void* find_symbol(void* library, const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

}  // namespace tdesign
