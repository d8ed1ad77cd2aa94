#include "tdesign/lib/machine/threads.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "tdesign/lib/machine/control_group.hpp"
#include "tdesign/lib/machine/openmp.hpp"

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

}  // namespace

int thread_count() { return chosen_threads > 0 ? chosen_threads : default_threads(); }

ScopedThreads::ScopedThreads(int count) : before_(chosen_threads) {
  chosen_threads = count > 0 ? count : thread_count();
}

ScopedThreads::~ScopedThreads() { chosen_threads = before_; }

int threads_from_environment() {
  const char* text = std::getenv("OMP_NUM_THREADS");
  return text == nullptr
             ? 0
             : static_cast<int>(std::clamp(std::strtol(text, nullptr, 10), 0L, 1L << 20));
}

}  // namespace tdesign
