// Reading the point sets that people have.
#pragma once

#include <filesystem>
#include <span>

#include "tdesign/designs/io/point_set.hpp"
#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// Reads any format of docs/reference/file-formats.md, told apart by content. "-" is standard
/// input. Never guesses and never drops a row: throws InputError, FileError or MemoryError.
PointSet read(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for a file's bytes, except in formats that need a regular file, such as HDF5. Messages
/// call the file `name`.
PointSet read_from_memory(std::string bytes, const std::string& name,
                          const ReadOptions& options = {});

/// The same for a row-major array of numbers.
PointSet read_from_array(std::span<const double> values, std::size_t columns, bool single_precision,
                         const ReadOptions& options = {});

/// Gives the set these weights, one for each row, with the checks and warnings that a file's get.
/// Throws InputError.
void set_weights(PointSet& set, std::vector<double> weights, bool single_precision = false);

/// Gives the set the shells that these b-values make, one for each point. Throws InputError.
void set_b_values(PointSet& set, std::span<const double> b_values);

/// The options with which verify() judges all that the set holds: its precision, its weights, and
/// its stored degree unless `degree` is given.
VerifyOptions verify_options(const PointSet& set, std::optional<int> degree = std::nullopt);

/// The set as write() and plot() take it, with this report.
Design to_design(PointSet set, Report report = {});

/// Gives a design of the same points, such as exact_weights() makes, the set's loudspeakers, shells
/// and rows.
void copy_labels(const PointSet& set, Design& design);

/// Gives generate() a set to keep and a set to refine, either of which may be empty. Unequal
/// weights in either ask for a rule, a start of orbits keeps its group, and the labels go into the
/// result. Returns the warnings.
std::vector<std::string> start_from(PointSet kept, PointSet start, GenerateOptions& options);

}  // namespace tdesign
