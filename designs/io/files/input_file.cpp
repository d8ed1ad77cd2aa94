#include "tdesign/designs/io/files/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/lib/machine/files.hpp"

namespace tdesign {
namespace {

struct Close {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};

}  // namespace

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const std::string name = input_name(path);
  const auto failure = [&] {
    const int code = errno;
    return FileError(fmt::format("cannot read {}: {}", name, std::strerror(code)), code);
  };
  const std::unique_ptr<std::FILE, Close> file(open_binary(path, false));
  if (!file) throw failure();

  std::error_code unknown;
  const std::size_t size = std::filesystem::file_size(path, unknown);
  std::string bytes;
  for (std::size_t step = unknown ? 1 << 16 : size + 1; bytes.size() < limit; step = bytes.size()) {
    const std::size_t before = bytes.size();
    step = std::min(step, limit - before);
    if (step > 1 << 24) require_memory(3.0 * static_cast<double>(before + step), "reading " + name);
    bytes.resize(before + step);
    bytes.resize(before + std::fread(&bytes[before], 1, step, file.get()));
    if (std::ferror(file.get()) != 0) throw failure();
    if (bytes.size() < before + step) break;
    // An endless stream without line breaks must not fill the memory.
    if (unknown && bytes.size() > max_line_bytes &&
        bytes.find_first_of("\r\n", before) == std::string::npos)
      break;
  }
  if (bytes.empty()) throw InputError(name + " is empty");
  return bytes;
}

}  // namespace tdesign
