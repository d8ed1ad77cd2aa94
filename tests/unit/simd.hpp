// The instruction sets that the kernels are compiled for.
#pragma once

#include <hwy/targets.h>

#include <cstdint>
#include <string>
#include <vector>

namespace tdesign {

struct SimdTarget {
  std::int64_t id = 0;
  std::string name;
};

/// The compiled targets that this machine can run, best first.
inline std::vector<SimdTarget> simd_targets() {
  std::vector<SimdTarget> targets;
  for (const std::int64_t id : hwy::SupportedAndGeneratedTargets())
    targets.push_back({id, hwy::TargetName(id)});
  return targets;
}

/// Runs all kernels on one target while it lives. It is not thread-safe.
class ScopedSimdTarget {
 public:
  explicit ScopedSimdTarget(const SimdTarget& target) {
    hwy::SetSupportedTargetsForTest(target.id);
  }
  ~ScopedSimdTarget() { hwy::SetSupportedTargetsForTest(0); }
  ScopedSimdTarget(const ScopedSimdTarget&) = delete;
  ScopedSimdTarget& operator=(const ScopedSimdTarget&) = delete;
};

}  // namespace tdesign
