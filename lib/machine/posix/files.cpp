#include "tdesign/lib/machine/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <optional>
#include <random>
#include <utility>

namespace tdesign {
namespace fs = std::filesystem;

namespace {

/// The descriptor that a name such as /dev/fd/3 stands for.
std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
  if (folder != "/dev/fd" && folder != "/proc/" + std::to_string(getpid()) + "/fd")
    return std::nullopt;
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

bool is_open_stream(const fs::path& path) { return inherited_descriptor(path).has_value(); }

std::FILE* open_binary(const fs::path& path, bool writing) {
  if (path == "-") return writing ? stdout : stdin;
  return std::fopen(path.c_str(), writing ? "wbe" : "rbe");
}

fs::path make_temporary_file() {
  std::error_code error;
  const auto folder = fs::temp_directory_path(error);
  std::string name = (error ? "/tmp" : folder) / "tdesign-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) fail_to_write(name, errno);
  close(descriptor);
  return name;
}

std::size_t longest_file_name(const fs::path& folder) {
  const long limit = pathconf(folder.empty() ? "." : folder.c_str(), _PC_NAME_MAX);
  return limit > 32 ? limit : 255;
}

struct AtomicFile::State {
  ~State() {
    if (descriptor >= 0) close(descriptor);
    if (!temporary.empty()) unlink(temporary.c_str());
  }

  [[noreturn]] void fail(int error_number) const { fail_to_write(given, error_number); }

  fs::path given, target, temporary;
  bool replace = false;
  std::optional<struct stat> replaced;
  int descriptor = -1;
};

AtomicFile::AtomicFile(const fs::path& path, bool replace, bool owner_only)
    : state_(std::make_unique<State>()) {
  State& s = *state_;
  s.given = path;
  s.replace = replace;
  if (is_stream(path)) {
    const auto inherited = inherited_descriptor(path);
    if (inherited && (fcntl(*inherited, F_GETFL) & O_ACCMODE) == O_RDONLY) s.fail(EBADF);
    s.descriptor = inherited ? fcntl(*inherited, F_DUPFD_CLOEXEC, 3)
                             : open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (s.descriptor < 0) s.fail(errno);
    return;
  }
  s.target = follow_links(path);
  struct stat existing {};
  const bool exists = stat(s.target.c_str(), &existing) == 0;
  if (!exists && (errno != ENOENT || !s.target.has_filename())) s.fail(errno);
  if (exists && S_ISDIR(existing.st_mode)) s.fail(EISDIR);
  if (exists && !replace) s.fail(EEXIST);
  if (exists && access(s.target.c_str(), W_OK) != 0) s.fail(errno);

  const fs::path temporary =
      s.target.parent_path() / (".tdesign-" + std::to_string(getpid()) + "-" +
                                std::to_string(std::random_device{}()) + ".tmp");
  s.descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                      exists || owner_only ? 0600 : 0666);
  if (s.descriptor < 0) s.fail(errno);
  s.temporary = temporary;
  if (exists && !owner_only) s.replaced = existing;
}

AtomicFile::~AtomicFile() = default;

void AtomicFile::append(std::string_view bytes) {
  const State& s = *state_;
  while (!bytes.empty()) {
    const ssize_t written = ::write(s.descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EAGAIN) {  // An inherited pipe may be non-blocking.
      pollfd room{s.descriptor, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      s.fail(errno);
    }
    if (written > 0) bytes.remove_prefix(written);
  }
}

void AtomicFile::commit() {
  State& s = *state_;
  if (s.replaced)
    copy_ownership(*s.replaced, s.descriptor);  // A write would clear some of the mode.
  if (!s.temporary.empty() && fsync(s.descriptor) != 0 && errno != EINVAL) s.fail(errno);
  if (close(std::exchange(s.descriptor, -1)) != 0) s.fail(errno);
  if (s.temporary.empty()) return;
  // Unlike a rename, a link fails if the target has appeared in the meantime.
  const bool linked = !s.replace && link(s.temporary.c_str(), s.target.c_str()) == 0;
  if (!linked) {
    if (!s.replace && access(s.target.c_str(), F_OK) == 0) s.fail(EEXIST);
    if (rename(s.temporary.c_str(), s.target.c_str()) != 0) s.fail(errno);
    s.temporary.clear();
  }
  sync_folder_of(s.target);
}

}  // namespace tdesign
