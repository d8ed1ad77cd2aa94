// OpenMP's functions or, in a build without it, what they would answer on one thread.
#pragma once

#ifdef _OPENMP
#include <omp.h>
#else
inline int omp_get_max_threads() { return 1; }
inline int omp_get_thread_limit() { return 1; }
inline int omp_get_num_procs() { return 1; }
inline int omp_get_num_threads() { return 1; }
inline int omp_get_thread_num() { return 0; }
inline int omp_get_level() { return 0; }
inline int omp_get_active_level() { return 0; }
inline int omp_get_max_active_levels() { return 1; }
inline constexpr int omp_pause_soft = 1;
inline int omp_pause_resource_all(int /*kind*/) { return 0; }
#endif
