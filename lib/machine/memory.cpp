#include "tdesign/lib/machine/memory.hpp"

#include <algorithm>

#include "tdesign/lib/machine/control_group.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign {

double memory_limit(int sharers) {
  return std::min(std::min(installed_memory(), ControlGroup().memory_bytes()) / sharers,
                  address_space_left());
}

}  // namespace tdesign
