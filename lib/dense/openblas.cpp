#include "tdesign/lib/dense/openblas.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "tdesign/lib/machine/fork_safe_mutex.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign {
namespace {

/// Below this order Eigen is as quick, and the library need not be loaded at all.
constexpr std::ptrdiff_t least_blas_order = 32;

constexpr double buffer_bytes = 135e6, library_bytes = 50e6;

/// OpenBLAS keeps what it takes, so it may have only half of what is left.
bool can_spare(double bytes) { return can_map(2 * bytes); }

/// The user's choice comes first. Then comes the build that CMake found, because the system's
/// default may be the one that starts threads of its own as it loads. In a wheel, the name is a
/// path from $ORIGIN to an empty library that links the wheel's own OpenBLAS.
void* open_library() {
  const std::string name = TDESIGN_OPENBLAS_NAME;
  if (void* const present = load_library(name, true)) return present;
  int cores = installed_processors();
  if (threads_from_environment() > 0) cores = std::min(cores, threads_from_environment());
  if (!can_spare(library_bytes + (cores + 1) * buffer_bytes)) return nullptr;
  if (name.starts_with("$ORIGIN")) return load_library(name);
  const char* const search_path = std::getenv("LD_LIBRARY_PATH");
  std::istringstream folders(std::string(search_path != nullptr ? search_path : "") +
                             ":" TDESIGN_OPENBLAS_FOLDER);
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (folder.empty()) continue;
    if (void* const found = load_library(folder.append("/").append(name))) return found;
  }
  return load_library(name);
}

/// Lets in one call for each buffer that has been secured. The others wait: if they turned to
/// Eigen, the result would depend on timing. A call needs nothing else to end, so nobody waits for
/// ever.
class Gate {
 public:
  int width() const { return width_; }
  void widen_to(int width) { width_ = width; }

  void enter() {
    for (int inside = inside_;; inside = inside_) {
      if (inside >= width_) {
        std::this_thread::sleep_for(std::chrono::microseconds(100));
      } else if (inside_.compare_exchange_strong(inside, inside + 1)) {
        return;
      }
    }
  }
  void leave() { --inside_; }
  void empty() { inside_ = 0; }

 private:
  std::atomic<int> width_ = 0, inside_ = 0;
};

Gate gate;

/// The child of a fork does not inherit the threads that were inside.
[[maybe_unused]] const bool gate_fork_handler = on_fork(nullptr, nullptr, [] { gate.empty(); });

class OpenBlas {
 public:
  /// Returns the number of callers that were admitted, which may be none.
  int admit(int callers) {
    if (!loaded() || withheld) return 0;
    if (!secure_buffers(callers_ + callers)) secure_buffers(callers_ + 1);
    callers = std::min(callers, gate.width());
    if (callers == 0) return 0;
    if (callers_ == 0 && threading_ == pthreads) {
      threads_before_ = get_threads_();
      set_threads_(1);
    }
    callers_ += callers;
    return callers;
  }

  void release(int callers) {
    callers_ -= callers;
    if (callers_ == 0 && threading_ == pthreads) set_threads_(threads_before_);
  }

  BlasRoutines routines{};
  bool withheld = false;

 private:
  static constexpr int serial = 0, pthreads = 1;

  template <class Function>
  bool find(Function*& function, const char* name) const {
    function = reinterpret_cast<Function*>(find_symbol(library_, name));
    return function != nullptr;
  }

  bool loaded() {
    if (tried_) return library_ != nullptr;
    tried_ = true;
    library_ = open_library();
    int (*get_threading)() = nullptr;
    BlasRoutines& r = routines;
    if (library_ == nullptr ||
        !(find(r.dtrsv, "dtrsv_") && find(r.dgemm, "dgemm_") && find(r.dsyrk, "dsyrk_") &&
          find(r.dtrsm, "dtrsm_") && find(r.dpotrf, "dpotrf_") && find(r.dsyev, "dsyev_") &&
          find(r.dgesdd, "dgesdd_") && find(r.dstevx, "dstevx_") && find(r.sgemm, "sgemm_") &&
          find(r.strsm, "strsm_") && find(get_threading, "openblas_get_parallel") &&
          find(get_threads_, "openblas_get_num_threads") &&
          find(set_threads_, "openblas_set_num_threads"))) {
      library_ = nullptr;
      return false;
    }
    threading_ = get_threading();
    // A serial build need not be safe to call from two threads.
    if (threading_ == serial) most_buffers_ = 1;
    if (!find(take_buffer_, "blas_memory_alloc") || !find(return_buffer_, "blas_memory_free"))
      take_buffer_ = nullptr;
    return true;
  }

  /// Has the buffers mapped now, while there is room. OpenBLAS reuses them.
  bool secure_buffers(int count) {
    count = std::min(count, most_buffers_);
    const int secured = gate.width();
    if (count <= secured) return true;
    if (!can_spare((count - secured + std::min(callers_, secured)) * buffer_bytes)) return false;
    if (take_buffer_ != nullptr) {
      std::vector<void*> taken(count);
      auto end = taken.begin();
      while (end != taken.end() && (*end = take_buffer_(0)) != nullptr) ++end;
      std::for_each(taken.begin(), end, return_buffer_);
      // Others in this process hold the rest.
      if (end != taken.end())
        count = most_buffers_ = std::max(secured, static_cast<int>(end - taken.begin()));
    }
    gate.widen_to(count);
    return true;
  }

  void* library_ = nullptr;
  bool tried_ = false;
  int threading_ = serial, threads_before_ = 1, callers_ = 0, most_buffers_ = most_blas_calls;
  int (*get_threads_)() = nullptr;
  void (*set_threads_)(int) = nullptr;
  void* (*take_buffer_)(int) = nullptr;
  void (*return_buffer_)(void*) = nullptr;
};

OpenBlas openblas;

}  // namespace

BlasLease::BlasLease(std::ptrdiff_t order, int callers) : callers_(callers) {
  if (order < least_blas_order) return;
  const std::scoped_lock lock(fork_safe_mutex<OpenBlas>());
  const int admitted = openblas.admit(callers);
  if (admitted == 0) return;
  callers_ = admitted;
  routines_ = &openblas.routines;
}

BlasLease::~BlasLease() {
  if (routines_ == nullptr) return;
  const std::scoped_lock lock(fork_safe_mutex<OpenBlas>());
  openblas.release(callers_);
}

BlasLease::Call::Call(const BlasRoutines* routines) : routines_(routines) { gate.enter(); }
BlasLease::Call::~Call() { gate.leave(); }

ScopedWithoutBlas::ScopedWithoutBlas() { openblas.withheld = true; }
ScopedWithoutBlas::~ScopedWithoutBlas() { openblas.withheld = false; }

}  // namespace tdesign
