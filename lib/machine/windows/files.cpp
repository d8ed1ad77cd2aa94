#include "tdesign/lib/machine/files.hpp"

#include <fcntl.h>
#include <io.h>

#include "tdesign/lib/machine/stdio/disk.hpp"

namespace tdesign {

std::FILE* open_binary(const std::filesystem::path& path, bool writing) {
  if (path != "-") return _wfopen(path.c_str(), writing ? L"wb" : L"rb");
  std::FILE* const standard = writing ? stdout : stdin;
  _setmode(_fileno(standard), _O_BINARY);
  return standard;
}

bool is_device(const std::filesystem::path& path) {
  const wchar_t* const name = path.c_str();
  return _wcsicmp(name, L"nul") == 0 || _wcsicmp(name, L"con") == 0 ||
         path.native().starts_with(LR"(\\.\)");
}

bool flush_to_disk(std::FILE* file) {
  return std::fflush(file) == 0 && _commit(_fileno(file)) == 0;
}

}  // namespace tdesign
