// What the module offers beside the C interface.
#include <malloc.h>
#include <tdesign/tdesign.h>

#include <cstdio>

#include "../c/boundary.hpp"
#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/catalogue/texts.hpp"
#include "tdesign/designs/core/messages.hpp"

namespace {

std::string_view loaded_entries;

}  // namespace

/// The catalogues are too large to be compiled in, and hold just the entries that were last loaded:
/// some of one catalogue of points, and perhaps those of rotations.
std::vector<std::string_view> tdesign::catalogue_texts(std::string_view shelf) {
  std::vector<std::string_view> texts;
  for (std::string_view rest = loaded_entries; !rest.empty();) {
    const std::string_view text = rest.substr(0, rest.find('\f'));
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    if ((text.find("# spins: ") != std::string_view::npos) == (shelf == "rotations"))
      texts.push_back(text);
  }
  return texts;
}

extern "C" {

/// There are no files. Emscripten's stand-in would open any, and fail in reading it.
std::FILE* fopen(const char* /*path*/, const char* /*mode*/) { return nullptr; }

/// Form feeds part the entries. The text must last until the call that reads them has returned.
TDESIGN_API void tdesign_load_entries(const char* text) { loaded_entries = text; }

TDESIGN_API int tdesign_count_rotations(int degree, const tdesign_options* options,
                                        std::size_t* count) try {
  *count = tdesign::count_rotations(degree, options->values.weighted,
                                    options->values.symmetry.value_or(tdesign::Symmetry::none));
  return TDESIGN_OK;
} catch (...) {
  return tdesign::c::failed_by_exception();
}

TDESIGN_API std::size_t tdesign_bytes_in_use() { return mallinfo().uordblks; }

/// Makes messages name options as the command line does.
TDESIGN_API void tdesign_spell_flags() { tdesign::set_option_style(tdesign::OptionStyle::flags); }
}
