#include "tdesign/designs/io/files/output_file.hpp"

#include <cerrno>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"

namespace tdesign {

void check_writable(const std::filesystem::path& path, bool replace) {
  // Opening a named pipe would wait for its reader, and closing it would send that one away.
  if (is_open_stream(path) || !is_stream(path)) const OutputFile trial(path, replace);
}

OutputFile::OutputFile(const std::filesystem::path& path, bool replace, bool owner_only)
    : name_(path.string()) {
  try {
    file_.emplace(path, replace, owner_only);
  } catch (const std::system_error& error) {
    fail(error);
  }
}

void OutputFile::fail(const std::system_error& error) const {
  const int code = error.code().value();
  throw FileError(
      code == EEXIST ? name_ + spelled(" exists; use `--force` to replace it") : error.what(),
      code);
}

void OutputFile::append(std::string_view bytes) try {
  if (file_) return file_->append(bytes);
  memory_->append(bytes);
} catch (const std::system_error& error) {
  fail(error);
}

void OutputFile::commit() try {
  if (file_) file_->commit();
} catch (const std::system_error& error) {
  fail(error);
}

}  // namespace tdesign
