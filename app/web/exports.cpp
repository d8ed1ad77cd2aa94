// What the module offers beside the C interface.
#include <malloc.h>
#include <tdesign/tdesign.h>

#include <cstdio>

#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/catalogue/texts.hpp"

namespace {

std::string_view loaded_entry;

}  // namespace

/// The catalogues are too large to be compiled in, and hold just the entry that was last loaded.
std::vector<std::string_view> tdesign::catalogue_texts(std::string_view /*shelf*/) {
  return {loaded_entry};
}

extern "C" {

/// There are no files. Emscripten's stand-in would open any, and fail in reading it.
std::FILE* fopen(const char* /*path*/, const char* /*mode*/) { return nullptr; }

/// The text must last until tdesign_catalogue() has returned.
TDESIGN_API void tdesign_load_entry(const char* text) { loaded_entry = text; }

TDESIGN_API std::size_t tdesign_bytes_in_use() { return mallinfo().uordblks; }

/// Makes messages name options as the command line does.
TDESIGN_API void tdesign_spell_flags() { tdesign::set_option_style(tdesign::OptionStyle::flags); }
}
