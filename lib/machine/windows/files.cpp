#include "tdesign/lib/machine/files.hpp"

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include "tdesign/lib/machine/stdio/disk.hpp"

namespace tdesign {

std::FILE* open_binary(const std::filesystem::path& path, bool writing) {
  if (path != "-") return _wfopen(path.c_str(), writing ? L"wb" : L"rb");
  std::FILE* const standard = writing ? stdout : stdin;
  _setmode(_fileno(standard), _O_BINARY);
  return standard;
}

/// Windows spells each device as \\.\NAME in a full path, whichever names its version reserves.
/// What goes on past such a name is a file on a drive, unless it is a pipe.
bool is_device(const std::filesystem::path& path) {
  std::wstring full(GetFullPathNameW(path.c_str(), 0, nullptr, nullptr) + 8, L'\0');
  full.resize(
      GetFullPathNameW(path.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr));
  if (!full.starts_with(LR"(\\.\)") && !full.starts_with(LR"(\\?\)")) return false;
  return full.find(L'\\', 4) == std::wstring::npos || _wcsnicmp(&full[4], LR"(pipe\)", 5) == 0;
}

bool flush_to_disk(std::FILE* file) {
  return std::fflush(file) == 0 && _commit(_fileno(file)) == 0;
}

}  // namespace tdesign
