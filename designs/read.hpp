// Reading the point sets that people have.
#pragma once

#include <filesystem>
#include <span>

#include "tdesign/designs/io/point_set.hpp"

namespace tdesign {

/// Reads any format of docs/file-formats.md, told apart by content. "-" is standard
/// input. Never guesses and never drops a row: throws InputError, FileError or MemoryError.
PointSet read(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for a file's bytes, except in formats that need a regular file, such as HDF5. Messages
/// call the file `name`.
PointSet read_from_memory(std::string bytes, const std::string& name,
                          const ReadOptions& options = {});

/// The same for a row-major array of numbers.
PointSet read_from_array(std::span<const double> values, std::size_t columns, bool single_precision,
                         const ReadOptions& options = {});

}  // namespace tdesign
