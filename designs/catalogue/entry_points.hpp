#pragma once

#include "tdesign/designs/catalogue.hpp"

namespace tdesign {

/// The points and weights of a catalogue's entry, without the report that takes most of the time.
Design entry_points(int degree, bool weighted);

/// The same for an entry of this many points and at least this degree, if there is one. Its group
/// is `symmetry`, if that is given.
std::optional<Catalogued> entry_of_size(int degree, std::size_t points, bool weighted,
                                        std::optional<Symmetry> symmetry);

}  // namespace tdesign
