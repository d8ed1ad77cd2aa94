// Writing a file so that a crash or a full disk never damages an existing one.
#pragma once

#include <optional>
#include <string>

#include "tdesign/lib/machine/files.hpp"

namespace tdesign {

/// Throws FileError unless `path` could be written now. "-" is standard output.
void check_writable(const std::filesystem::path& path, bool replace);

/// An AtomicFile whose every failure throws FileError.
class OutputFile {
 public:
  OutputFile(const std::filesystem::path& path, bool replace, bool owner_only = false);

  /// Appends to `bytes` instead.
  explicit OutputFile(std::string& bytes) : memory_(&bytes) {}

  void append(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail(const std::system_error& error) const;

  std::string name_;
  std::optional<AtomicFile> file_;
  std::string* memory_ = nullptr;
};

}  // namespace tdesign
