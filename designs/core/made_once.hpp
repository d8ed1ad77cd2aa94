// Values that are made when first asked for, and then last as long as the process.
#pragma once

#include <array>
#include <atomic>
#include <memory>

namespace tdesign {

/// It takes no lock, so a fork cannot leave it locked.
template <class T, std::size_t Count>
class MadeOnce {
 public:
  /// Threads that ask at once may all call `make`, and then get the same value.
  template <class Make>
  const T& get(std::size_t index, const Make& make) {
    std::atomic<const T*>& slot = slots_.at(index);
    const T* known = slot.load();
    if (known != nullptr) return *known;
    auto made = std::make_unique<const T>(make());
    return slot.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

 private:
  std::array<std::atomic<const T*>, Count> slots_{};
};

}  // namespace tdesign
