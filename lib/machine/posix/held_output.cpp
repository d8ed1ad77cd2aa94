#include "tdesign/lib/machine/posix/held_output.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <thread>
#include <utility>

#include "tdesign/lib/machine/files.hpp"

namespace tdesign {
namespace {

mode_t kind_of(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? status.st_mode : 0;
}

/// For two seconds at most, since its reader may be gone.
void wait_until_read(int pipe) {
  for (int unread = 0, turn = 0; turn < 2000 && ioctl(pipe, FIONREAD, &unread) == 0 && unread > 0;
       ++turn)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

HeldOutput::HeldOutput() {
  if (isatty(STDOUT_FILENO) == 0 && !S_ISFIFO(kind_of(STDOUT_FILENO))) return;
  std::error_code error;
  std::string name = std::filesystem::temp_directory_path(error) / "tdesign-output-XXXXXX";
  const int file = error ? -1 : mkstemp(name.data());
  if (file < 0) return;
  unlink(name.c_str());
  original_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
  if (original_ >= 0) dup2(file, STDOUT_FILENO);
  close(file);
}

HeldOutput::~HeldOutput() {
  try {
    release();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "tdesign: %s\n", error.what());
  }
}

void HeldOutput::release() {
  if (original_ < 0) return;
  const int file = dup(STDOUT_FILENO);
  dup2(original_, STDOUT_FILENO);
  close(std::exchange(original_, -1));
  if (S_ISFIFO(kind_of(STDERR_FILENO))) wait_until_read(STDERR_FILENO);
  AtomicFile output("-", true);
  std::string piece(1 << 16, '\0');
  off_t done = 0;
  for (ssize_t size = 0; (size = pread(file, piece.data(), piece.size(), done)) > 0; done += size)
    output.append({piece.data(), static_cast<std::size_t>(size)});
  close(file);
  output.commit();
}

}  // namespace tdesign
