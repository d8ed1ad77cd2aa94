#include "tdesign/lib/machine/program.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <initializer_list>

namespace tdesign {

void start_program() {
  std::signal(SIGXFSZ, SIG_IGN);
  // glibc keeps freed blocks for reuse, up to the size of the largest that it has seen. Freeing
  // this one raises that size. Otherwise a run of a second spends 3% of it on giving pages back and
  // faulting them in again. mallopt() would keep the size from growing further.
  void* volatile block = std::malloc(8 << 20);
  std::free(block);
}

long process_id() { return getpid(); }

bool is_error_terminal() { return isatty(STDERR_FILENO) != 0; }

void catch_stop_signals(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
  }
}

}  // namespace tdesign
