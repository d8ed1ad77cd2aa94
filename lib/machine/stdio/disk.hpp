// What files.cpp leaves to the system that uses it.
#pragma once

#include <cstdio>
#include <filesystem>

namespace tdesign {

/// Whether the path is a device or a pipe.
bool is_device(const std::filesystem::path& path);

/// Sets errno if it fails.
bool flush_to_disk(std::FILE* file);

}  // namespace tdesign
