// BLAS and LAPACK, from an OpenBLAS that is loaded when a matrix is first large enough to need it.
//
// OpenBLAS reserves 128 MB for each core as it loads and for each caller, and retries for ever if
// it cannot. Its threads wait for ever for one that OpenMP did not grant. So it is not linked, it
// is used only where its memory is certain, and each call runs on the calling thread alone.
#pragma once

#include <cstddef>

#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

/// The Fortran interface. The last arguments are the lengths of the character arguments.
struct BlasRoutines {
  using Flag = const char*;
  using Int = const int*;
  using In = const double*;
  using Out = double*;
  using Length = std::size_t;

  void (*dtrsv)(Flag, Flag, Flag, Int, In, Int, Out, Int, Length, Length, Length);
  void (*dgemm)(Flag, Flag, Int, Int, Int, In, In, Int, In, Int, In, Out, Int, Length, Length);
  void (*dsyrk)(Flag, Flag, Int, Int, In, In, Int, In, Out, Int, Length, Length);
  void (*dtrsm)(Flag, Flag, Flag, Flag, Int, Int, In, In, Int, Out, Int, Length, Length, Length,
                Length);
  void (*sgemm)(Flag, Flag, Int, Int, Int, const float*, const float*, Int, const float*, Int,
                const float*, float*, Int, Length, Length);
  void (*strsm)(Flag, Flag, Flag, Flag, Int, Int, const float*, const float*, Int, float*, Int,
                Length, Length, Length, Length);
  void (*dpotrf)(Flag, Int, Out, Int, int*, Length);
  void (*dsyev)(Flag, Flag, Int, Out, Int, Out, Out, Int, int*, Length, Length);
  void (*dgesdd)(Flag, Int, Int, Out, Int, Out, Out, Int, Out, Int, Out, Int, int*, int*, Length);
  void (*dstevx)(Flag, Flag, Int, Out, Out, In, In, Int, Int, In, int*, Out, Out, Int, Out, int*,
                 int*, int*, Length, Length);
};

/// The calls that may run at once in a process. OpenBLAS aborts when its buffers run out. Debian's
/// has 128: its own idle threads may hold half, and securing more takes as many as the calls do.
inline constexpr int most_blas_calls = 32;

/// The right to call OpenBLAS from up to `callers` threads at once, while it lives.
class BlasLease {
 public:
  /// For work on matrices of this order. It is refused for small ones, and where OpenBLAS is
  /// missing or its memory cannot be spared.
  explicit BlasLease(std::ptrdiff_t order, int callers = 1);
  ~BlasLease();
  BlasLease(const BlasLease&) = delete;
  BlasLease& operator=(const BlasLease&) = delete;

  explicit operator bool() const { return routines_ != nullptr; }

  /// The threads that may call at once, if granted.
  int callers() const { return callers_; }

  /// Waits for a free buffer. Until the end of the expression it holds that, and keeps OpenBLAS
  /// from starting a team.
  class Call {
   public:
    explicit Call(const BlasRoutines* routines);
    ~Call();
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    const BlasRoutines* operator->() const { return routines_; }

   private:
    const BlasRoutines* routines_;
    ScopedOpenMp alone_{1};
  };
  Call operator->() const { return Call(routines_); }

 private:
  const BlasRoutines* routines_ = nullptr;
  int callers_;
};

/// Refuses all leases while it lives, as a lack of memory would. For tests; not thread-safe.
class ScopedWithoutBlas {
 public:
  ScopedWithoutBlas();
  ~ScopedWithoutBlas();
  ScopedWithoutBlas(const ScopedWithoutBlas&) = delete;
  ScopedWithoutBlas& operator=(const ScopedWithoutBlas&) = delete;
};

}  // namespace tdesign
