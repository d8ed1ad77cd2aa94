// One thread, and nothing but the standard library.
#include "tdesign/lib/machine/system.hpp"

#include <cmath>
#include <csignal>
#include <cstdint>

#include "tdesign/lib/machine/files.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/program.hpp"
#include "tdesign/lib/machine/stdio/disk.hpp"
#include "tdesign/lib/machine/threads.hpp"

namespace tdesign {

double thread_seconds() { return wall_seconds(); }
int installed_processors() { return 1; }
std::bitset<1024> allowed_processors() { return 1; }
int startable_threads(int /*wanted*/) { return 0; }
bool on_fork(void (* /*before*/)(), void (* /*in_parent*/)(), void (* /*in_child*/)()) {
  return true;
}

/// What the largest object can have, or a large machine.
double installed_memory() { return std::fmin(static_cast<double>(PTRDIFF_MAX), 64e9); }
double address_space_left() { return HUGE_VAL; }
void return_freed_memory() {}

/// Without a trial, since WebAssembly never gives memory back.
bool can_map(double bytes) { return bytes < installed_memory(); }

void* load_library(const std::string& /*name*/, bool /*only_if_present*/) { return nullptr; }
void* find_symbol(void* /*library*/, const char* /*name*/) { return nullptr; }

std::FILE* open_binary(const std::filesystem::path& path, bool writing) {
  if (path == "-") return writing ? stdout : stdin;
  return std::fopen(path.string().c_str(), writing ? "wb" : "rb");
}

bool is_device(const std::filesystem::path& path) {
  std::error_code unknown;
  return std::filesystem::is_other(path, unknown);
}

bool flush_to_disk(std::FILE* file) { return std::fflush(file) == 0; }

std::vector<std::string> start_program(int argc, const char* const* argv) {
  return {argv, argv + argc};
}
long process_id() { return 0; }
bool is_error_terminal() { return false; }

void catch_stop_signals(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, handler) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace tdesign
