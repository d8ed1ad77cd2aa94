// Files by the standard library alone, for Windows and for no system.
#include "tdesign/lib/machine/files.hpp"

#include <cerrno>
#include <random>
#include <string>
#include <utility>

#include "tdesign/lib/machine/stdio/disk.hpp"

namespace tdesign {
namespace {

std::string random_file_name() {
  std::random_device source;
  return "tdesign-" + std::to_string(source()) + "-" + std::to_string(source()) + ".tmp";
}

}  // namespace

bool is_stream(const std::filesystem::path& path) { return path == "-" || is_device(path); }
bool is_open_stream(const std::filesystem::path& path) { return path == "-"; }
bool is_standard_output(const std::filesystem::path& path) { return path == "-"; }

std::filesystem::path make_temporary_file() {
  std::filesystem::path path = std::filesystem::temp_directory_path() / random_file_name();
  std::FILE* const file = open_binary(path, true);
  if (file == nullptr) fail_to_write(path, errno);
  std::fclose(file);
  return path;
}

std::size_t longest_file_name(const std::filesystem::path& /*folder*/) { return 255; }

struct AtomicFile::State {
  ~State() {
    close();
    if (std::error_code ignored; !temporary.empty()) std::filesystem::remove(temporary, ignored);
  }

  bool close() {
    std::FILE* const open = std::exchange(file, nullptr);
    return open == nullptr || (open == stdout ? std::fflush(open) : std::fclose(open)) == 0;
  }

  void check_target() const {
    std::error_code unknown;
    if (std::filesystem::is_directory(target, unknown)) fail_to_write(target, EISDIR);
    if (!replace && std::filesystem::exists(target, unknown)) fail_to_write(target, EEXIST);
  }

  std::filesystem::path target, temporary;
  bool replace = false;
  std::FILE* file = nullptr;
};

AtomicFile::AtomicFile(const std::filesystem::path& path, bool replace, bool /*owner_only*/)
    : state_(std::make_unique<State>()) {
  State& s = *state_;
  s.target = path;
  s.replace = replace;
  if (!is_stream(path)) {
    s.check_target();
    s.temporary = path.parent_path() / ("." + random_file_name());
  }
  s.file = open_binary(s.temporary.empty() ? path : s.temporary, true);
  if (s.file == nullptr) fail_to_write(path, errno);
}

AtomicFile::~AtomicFile() = default;

void AtomicFile::append(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), state_->file) != bytes.size())
    fail_to_write(state_->target, errno);
}

void AtomicFile::commit() {
  State& s = *state_;
  if ((!s.temporary.empty() && !flush_to_disk(s.file)) || !s.close())
    fail_to_write(s.target, errno);
  if (s.temporary.empty()) return;
  s.check_target();
  std::error_code error;
  std::filesystem::rename(s.temporary, s.target, error);
  if (error) fail_to_write(s.target, error.default_error_condition().value());
  s.temporary.clear();
}

}  // namespace tdesign
