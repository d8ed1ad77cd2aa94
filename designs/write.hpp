// Writing points where people need them.
#pragma once

#include <filesystem>

#include "tdesign/designs/io/write_options.hpp"

namespace tdesign {

/// Takes an extension without its dot, or "text" or "c". Throws InputError.
Format parse_format(std::string_view name);

/// The format that write() would use. Throws InputError if the options do not suit it.
Format output_format(const std::filesystem::path& path, const WriteOptions& options = {});

/// The same, and it throws as write() would for the path, so that a long job can fail before it
/// starts.
Format check_output(const std::filesystem::path& path, const WriteOptions& options = {});

/// Throws InputError if the file cannot stand for a set that has unequal `weights`, or has or lacks
/// `b_values`. write() checks the same.
void check_room(const std::filesystem::path& path, const WriteOptions& options, bool weights,
                bool b_values);

/// The labels that write() would leave out, and what would trouble the file's consumers.
std::vector<std::string> write_warnings(const std::filesystem::path& path, const Design& design,
                                        const WriteOptions& options = {});

/// Writes atomically. HDF5, .mat and .npz need the report; the other formats only the points. "-"
/// is standard output. Throws InputError or FileError.
void write(const std::filesystem::path& path, const Design& design,
           const WriteOptions& options = {});

/// The bytes that write() would put in a file of this name. Throws InputError.
std::string write_to_memory(const std::string& name, const Design& design,
                            const WriteOptions& options = {});

}  // namespace tdesign
