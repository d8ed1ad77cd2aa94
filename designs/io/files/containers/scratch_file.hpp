#pragma once

#include <filesystem>

#include "tdesign/designs/errors.hpp"
#include "tdesign/lib/machine/files.hpp"

namespace tdesign {

/// An empty file in the temporary folder while this object lives, for libraries that need a path.
class ScratchFile {
 public:
  ScratchFile() try : path_(make_temporary_file()) {
  } catch (const std::system_error& error) {
    throw FileError(error.what(), error.code().value());
  }
  ~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace tdesign
