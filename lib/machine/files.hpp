// What std::filesystem does not offer. Failures throw std::system_error, with an errno value and a
// message for the user.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace tdesign {

/// Whether `path` is a device, a pipe, "-" or an open descriptor such as /dev/stdout.
bool is_stream(const std::filesystem::path& path);

/// Whether it is a stream that may be opened and closed without effect. A named pipe is not.
bool is_open_stream(const std::filesystem::path& path);

/// Whether what is written to `path` would mingle with standard output.
bool is_standard_output(const std::filesystem::path& path);

/// As std::fopen in binary mode, for any name. "-" is standard input or output.
std::FILE* open_binary(const std::filesystem::path& path, bool writing);

/// Makes an empty file in the temporary folder.
std::filesystem::path make_temporary_file();

/// The bytes that the name of a file in this folder may have.
std::size_t longest_file_name(const std::filesystem::path& folder);

/// Writes to a temporary file beside the target, which commit() flushes to disk and renames.
/// Without commit() nothing is left behind. Under POSIX a replaced file passes on its mode and,
/// where allowed, its owner, unless the new one is for its `owner_only`. Streams are written
/// directly.
class AtomicFile {
 public:
  AtomicFile(const std::filesystem::path& path, bool replace, bool owner_only = false);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  void append(std::string_view bytes);
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// "cannot write NAME", and the system's word for the errno value.
[[noreturn]] inline void fail_to_write(const std::filesystem::path& path, int error_number) {
  throw std::system_error(error_number, std::generic_category(),
                          "cannot write " + (path == "-" ? "standard output" : path.string()));
}

}  // namespace tdesign
