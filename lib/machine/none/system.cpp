// One thread, and nothing but the standard library.
#include "tdesign/lib/machine/system.hpp"

#include <cmath>
#include <cstdint>

#include "tdesign/lib/machine/files.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/stdio/disk.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

double thread_seconds() { return wall_seconds(); }
std::bitset<1024> allowed_processors() { return 1; }
int startable_threads(int /*wanted*/) { return 0; }
bool on_fork(void (* /*before*/)(), void (* /*in_parent*/)(), void (* /*in_child*/)()) {
  return true;
}

/// The size is not known here. So this is the size of the largest possible object, or that of a
/// large machine.
double installed_memory() { return std::fmin(static_cast<double>(PTRDIFF_MAX), 64e9); }
double address_space_left() { return HUGE_VAL; }
void return_freed_memory() {}

std::FILE* open_binary(const std::filesystem::path& path, bool writing) {
  if (path == "-") return writing ? stdout : stdin;
  return std::fopen(path.string().c_str(), writing ? "wb" : "rb");
}

bool is_device(const std::filesystem::path& path) {
  std::error_code unknown;
  return std::filesystem::is_other(path, unknown);
}

bool flush_to_disk(std::FILE* file) { return std::fflush(file) == 0; }

}  // namespace tdesign
