#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <optional>
#include <string>

namespace tdesign {

/// A file or some bytes. It is read, and decoded, only as far as someone asks.
class Source {
 public:
  /// "-" is standard input. Throws FileError, or InputError if it is empty.
  explicit Source(const std::filesystem::path& path);
  Source(std::string bytes, std::string name);

  /// What messages call it.
  const std::string& name() const { return name_; }

  /// The file's extension, in lower case and with its dot.
  std::string extension() const;

  /// The first 16 kB.
  std::string_view head() const { return head_; }

  bool is_regular_file() const { return !path_.empty(); }

  /// Throws InputError, naming the `format` that needs one, unless this is a regular file.
  const std::filesystem::path& regular_file(std::string_view format) const;

  const std::string& bytes();

  /// A stream over the file, for reading parts of a large one.
  std::unique_ptr<std::istream> stream();

  /// The decoded text, which replaces the bytes in memory. Throws InputError for binary data.
  const std::string& text();

  /// Frees the bytes or the text, once they are parsed.
  void release();

 private:
  std::string name_, head_;
  std::filesystem::path path_;
  std::optional<std::string> content_;
  bool decoded_ = false;
};

}  // namespace tdesign
