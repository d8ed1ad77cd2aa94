// The outline of a MATLAB file of version 5 to 7. matio loses its place in the data of objects,
// such as strings, so it is given a copy without them. It also trusts every count, which is tested
// here.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace tdesign {

/// One variable's bytes.
struct MatElement {
  std::uint64_t offset = 0, size = 0;
  bool is_object = false;
};

/// The variables of the file, or none for a file of another version. Throws InputError if the file
/// is damaged, and MemoryError if its cells and structs would not fit.
std::vector<MatElement> mat_elements(const std::filesystem::path& path);

/// Throws FileError.
void copy_without_objects(const std::filesystem::path& from,
                          const std::vector<MatElement>& elements, const std::filesystem::path& to);

}  // namespace tdesign
