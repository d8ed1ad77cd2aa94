#pragma once

#include "tdesign/designs/design.hpp"

namespace tdesign {

/// The points and weights of a catalogue's entry, without the report that takes most of the time.
Design entry_points(int degree, bool weighted);

}  // namespace tdesign
