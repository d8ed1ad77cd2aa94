#pragma once

#include <filesystem>
#include <limits>
#include <string>

namespace tdesign {

/// Up to `limit` bytes of a file, or of standard input for "-". Throws FileError or MemoryError,
/// and InputError if the file is empty.
std::string read_bytes(const std::filesystem::path& path,
                       std::size_t limit = std::numeric_limits<std::size_t>::max());

/// What messages call the file.
std::string input_name(const std::filesystem::path& path);

}  // namespace tdesign
