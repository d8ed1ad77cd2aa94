// What only a program may ask of the operating system, since it affects the whole process.
#pragma once

namespace tdesign {

/// Call it first. It makes a limit on file sizes an error like a full disk.
void start_program();

long process_id();

bool is_error_terminal();

/// For SIGINT, SIGTERM and, where there is one, SIGHUP. A signal that is ignored stays so.
void catch_stop_signals(void (*handler)(int));

}  // namespace tdesign
