// Eigen and ducc0 use the vectors of the instruction set that they are compiled for. So the build
// compiles the files that hold them for several levels of x86-64, and the best is chosen at run
// time. See tdesign_for_each_level() in app/packaging/targets.cmake.
#pragma once

namespace tdesign {

/// Such a file specialises this function for the level TDESIGN_LEVEL, and marks it TDESIGN_ENTRY.
/// All else in that file stays private, so the linker cannot give its code to another level.
template <class Functions, int level>
Functions compiled_for();

#if TDESIGN_LEVEL > 1
#define TDESIGN_ENTRY [[gnu::externally_visible]]
#else
#define TDESIGN_ENTRY
#endif

/// The functions of the highest level, up to `highest`, that this processor runs. Level 3 has AVX2,
/// and level 4 has AVX-512.
template <class Functions, int highest>
Functions for_this_processor() {
#ifdef TDESIGN_HAS_LEVELS
  __builtin_cpu_init();
  if constexpr (highest >= 4) {
    if (__builtin_cpu_supports("x86-64-v4")) return compiled_for<Functions, 4>();
  }
  if (__builtin_cpu_supports("x86-64-v3")) return compiled_for<Functions, 3>();
#endif
  return compiled_for<Functions, 1>();
}

}  // namespace tdesign
