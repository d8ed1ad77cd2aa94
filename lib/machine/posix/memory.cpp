#include "tdesign/lib/machine/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include "tdesign/lib/machine/system.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace tdesign {

double address_space_left() {
  constexpr std::size_t total_field = 0, data_field = 5;
  double left = HUGE_VAL;
  for (const auto& [resource, field] :
       {std::pair{RLIMIT_AS, total_field}, std::pair{RLIMIT_DATA, data_field}}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    std::array<double, 6> pages{};
    std::ifstream usage("/proc/self/statm");
    for (double& count : pages) usage >> count;
    const double used = pages[field] * static_cast<double>(sysconf(_SC_PAGESIZE));
    left = std::clamp(static_cast<double>(limit.rlim_cur) - used, 0.0, left);
  }
  return left;
}

double installed_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace tdesign
