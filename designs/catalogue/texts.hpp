// embed.cmake writes the definitions.
#pragma once

#include <string_view>
#include <vector>

namespace tdesign {

/// The entries, in the order of their names, of "designs", which is the folder data/ itself, or of
/// one such as "weighted/oh".
std::vector<std::string_view> catalogue_texts(std::string_view shelf);

/// Of the trusted source of the prover in this build, and of the one that made the entries' marks.
std::string_view prover_digest();
std::string_view marking_prover_digest();

}  // namespace tdesign
