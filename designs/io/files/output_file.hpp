// Writing a file so that a crash or a full disk never damages an existing one.
#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tdesign {

/// Whether `path` is a device, a pipe, "-" or an open descriptor such as /dev/stdout.
bool is_stream(const std::filesystem::path& path);

/// Whether what is written to `path` would mingle with standard output.
bool is_standard_output(const std::filesystem::path& path);

/// Throws FileError unless `path` could be written now. "-" is standard output.
void check_writable(const std::filesystem::path& path, bool replace);

/// Writes to a temporary file beside the target, which commit() flushes to disk and renames.
/// Without commit() nothing is left behind. A replaced file passes on its mode and, where allowed,
/// its owner. Streams are written directly. Every failure throws FileError.
class OutputFile {
 public:
  OutputFile(const std::filesystem::path& path, bool replace);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void append(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail(int error_number) const;

  std::string name_;
  std::filesystem::path target_, temporary_;
  bool replace_;
  std::optional<struct stat> replaced_;
  int descriptor_ = -1;
};

}  // namespace tdesign
