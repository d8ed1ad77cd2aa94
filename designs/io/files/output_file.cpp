#include "tdesign/designs/io/files/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstring>
#include <optional>
#include <random>
#include <utility>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace fs = std::filesystem;

namespace {

/// The descriptor that a name such as /dev/fd/3 stands for.
std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
  if (folder != "/dev/fd" && folder != fmt::format("/proc/{}/fd", getpid())) return std::nullopt;
  const std::string name = path.filename();
  int number = -1;
  const auto [end, failure] = std::from_chars(name.data(), name.data() + name.size(), number);
  return failure == std::errc() && *end == '\0' ? std::optional(number) : std::nullopt;
}

/// Renaming over a link would replace the link, and not the file that the user means.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (int depth = 0; depth < 40 && fs::is_symlink(path, error) && !descriptor_named(path);
       ++depth) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

/// Opening the name anew would lose the place in the file, and whether to append.
std::optional<int> inherited_descriptor(const fs::path& path) {
  return path == "-" ? STDOUT_FILENO : descriptor_named(follow_links(path));
}

/// Only root may give a file away, but its owner may choose among their own groups.
void copy_ownership(const struct stat& from, int descriptor) {
  const bool owner = fchown(descriptor, from.st_uid, from.st_gid) == 0;
  const bool group = owner || fchown(descriptor, static_cast<uid_t>(-1), from.st_gid) == 0;
  fchmod(descriptor, from.st_mode & (01777 | (owner ? S_ISUID : 0) | (group ? S_ISGID : 0)));
}

void sync_folder_of(const fs::path& file) {
  const int folder =
      open(file.has_parent_path() ? file.parent_path().c_str() : ".", O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace

bool is_stream(const fs::path& path) {
  std::error_code error;
  return inherited_descriptor(path) || fs::is_other(path, error);
}

bool is_standard_output(const fs::path& path) {
  const auto descriptor = inherited_descriptor(path);
  if (descriptor == STDOUT_FILENO) return true;
  struct stat ours {};
  struct stat theirs {};
  // Nothing is mixed up in a terminal or in /dev/null.
  return is_stream(path) && fstat(STDOUT_FILENO, &ours) == 0 && !S_ISCHR(ours.st_mode) &&
         (descriptor ? fstat(*descriptor, &theirs) : stat(path.c_str(), &theirs)) == 0 &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

void check_writable(const fs::path& path, bool replace) {
  // Opening a named pipe would wait for its reader, and closing it would send that one away.
  if (inherited_descriptor(path) || !is_stream(path)) const OutputFile trial(path, replace);
}

OutputFile::OutputFile(const fs::path& path, bool replace)
    : name_(path == "-" ? "standard output" : path.string()), replace_(replace) {
  if (is_stream(path)) {
    const auto inherited = inherited_descriptor(path);
    if (inherited && (fcntl(*inherited, F_GETFL) & O_ACCMODE) == O_RDONLY) fail(EBADF);
    descriptor_ = inherited ? fcntl(*inherited, F_DUPFD_CLOEXEC, 3)
                            : open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  target_ = follow_links(path);
  struct stat existing {};
  const bool exists = stat(target_.c_str(), &existing) == 0;
  if (!exists && (errno != ENOENT || !target_.has_filename())) fail(errno);
  if (exists && S_ISDIR(existing.st_mode)) fail(EISDIR);
  if (exists && !replace) fail(EEXIST);
  if (exists && access(target_.c_str(), W_OK) != 0) fail(errno);

  const fs::path temporary = target_.parent_path() / fmt::format(".tdesign-{}-{:08x}.tmp", getpid(),
                                                                 std::random_device{}());
  descriptor_ =
      open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
  if (descriptor_ < 0) fail(errno);
  temporary_ = temporary;
  if (exists) replaced_ = existing;
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail(int error_number) const {
  if (error_number == EEXIST) throw FileError(name_ + " exists; use --force to replace it", EEXIST);
  throw FileError(fmt::format("cannot write {}: {}", name_, std::strerror(error_number)),
                  error_number);
}

void OutputFile::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno == EAGAIN) {  // An inherited pipe may be non-blocking.
      pollfd room{descriptor_, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      fail(errno);
    }
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  if (replaced_) copy_ownership(*replaced_, descriptor_);  // A write would clear some of the mode.
  if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  if (close(std::exchange(descriptor_, -1)) != 0) fail(errno);
  if (temporary_.empty()) return;
  // Unlike a rename, a link fails if the target has appeared in the meantime.
  const bool linked = !replace_ && link(temporary_.c_str(), target_.c_str()) == 0;
  if (!linked) {
    if (!replace_ && access(target_.c_str(), F_OK) == 0) fail(EEXIST);
    if (rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
    temporary_.clear();
  }
  sync_folder_of(target_);
}

}  // namespace tdesign
