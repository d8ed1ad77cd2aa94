// The catalogues' data, as compiled into the library. embed.cmake writes the definitions.
#pragma once

#include <string_view>
#include <vector>

namespace tdesign {

/// The texts of one catalogue's entries, sorted by file name. `shelf` is a folder in data/, such as
/// "weighted/oh", or "designs" for data/ itself.
std::vector<std::string_view> catalogue_texts(std::string_view shelf);

/// The digests of the prover's trusted source: as it is in this build, and as it was when the
/// entries were marked as proved.
std::string_view prover_digest();
std::string_view marking_prover_digest();

}  // namespace tdesign
