// Seeds that tests/sweep/run varies.
#pragma once

#include <cstdint>
#include <cstdlib>

namespace tdesign {

/// Just `own`, unless TDESIGN_TEST_SEED is set above 1.
inline std::uint64_t test_seed(std::uint64_t own = 1) {
  const char* setting = std::getenv("TDESIGN_TEST_SEED");
  return own + (setting == nullptr ? 0 : 1000 * (std::strtoull(setting, nullptr, 10) - 1));
}

}  // namespace tdesign
