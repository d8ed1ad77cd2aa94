#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "tdesign/designs/errors.hpp"

namespace tdesign {

/// An empty file in the temporary folder while this object lives, for libraries that need a path.
class ScratchFile {
 public:
  ScratchFile() {
    std::error_code error;
    const auto folder = std::filesystem::temp_directory_path(error);
    std::string name = (error ? "/tmp" : folder) / "tdesign-XXXXXX";
    const int descriptor = mkstemp(name.data());
    if (const int code = errno; descriptor < 0)
      throw FileError("cannot write " + name + ": " + std::strerror(code), code);
    close(descriptor);
    path_ = name;
  }
  ~ScratchFile() { unlink(path_.c_str()); }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace tdesign
