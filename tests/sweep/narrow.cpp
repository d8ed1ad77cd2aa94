// Preloaded into a process, this keeps Highway from any instruction set that is wider than the one
// named in TDESIGN_TEST_SIMD.
#include <hwy/targets.h>

#include <cstdlib>
#include <string_view>

namespace {

__attribute__((constructor)) void narrow() {
  const char* name = std::getenv("TDESIGN_TEST_SIMD");
  if (name == nullptr) return;
  // The wider the vectors, the lower the bit.
  for (int bit = 0; bit < 63; ++bit) {
    const std::int64_t target = std::int64_t{1} << bit;
    if (std::string_view(name) == hwy::TargetName(target)) return hwy::DisableTargets(target - 1);
  }
}

}  // namespace
