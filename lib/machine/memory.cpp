#include "tdesign/lib/machine/memory.hpp"

#include <algorithm>
#include <new>

#include "tdesign/lib/machine/control_group.hpp"
#include "tdesign/lib/machine/system.hpp"

namespace tdesign {

double memory_limit(int sharers) {
  return std::min(std::min(installed_memory(), ControlGroup().memory_bytes()) / sharers,
                  address_space_left());
}

void require_mappable(double bytes) {
  if (!can_map(bytes)) throw std::bad_alloc();
}

}  // namespace tdesign
