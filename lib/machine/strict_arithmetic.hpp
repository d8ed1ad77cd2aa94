// Stops a build whose flags let the compiler reorder arithmetic, or forget NaN and infinity. Code
// that bounds its rounding errors includes this.
#pragma once

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#error "fast-math flags (-Ofast, -ffast-math or its parts) would void tdesign's bounds on rounding"
#endif

#if defined(__clang__) && !defined(__wasm__) && (defined(__x86_64__) || __clang_major__ >= 16)
// Clang has no macros for the parts of -ffast-math, but refuses this pragma under them.
#pragma float_control(except, on, push)  // If it fails here, remove the fast-math flags.
#pragma float_control(pop)
#endif
