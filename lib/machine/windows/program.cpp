#include "tdesign/lib/machine/program.hpp"

#include <windows.h>

#include <io.h>
#include <shellapi.h>

#include <csignal>
#include <cstdio>
#include <filesystem>

namespace tdesign {
namespace {

void (*stop_handler)(int) = nullptr;

/// Windows forgets a handler as it calls it.
void handle_and_stay(int signal) {
  std::signal(signal, handle_and_stay);
  stop_handler(signal);
}

}  // namespace

/// main() gets its arguments in a code page, which may lack their letters.
std::vector<std::string> start_program(int argc, const char* const* argv) {
  int count = 0;
  wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
  if (wide == nullptr) return {argv, argv + argc};
  std::vector<std::string> arguments(count);
  for (int k = 0; k < count; ++k) arguments[k] = std::filesystem::path(wide[k]).string();
  LocalFree(wide);
  return arguments;
}

long process_id() { return static_cast<long>(GetCurrentProcessId()); }

bool is_error_terminal() {
  DWORD mode = 0;
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

void catch_stop_signals(void (*handler)(int)) {
  stop_handler = handler;
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, handle_and_stay) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace tdesign
