#pragma once

#include "tdesign/designs/io/table.hpp"

namespace tdesign {

/// Renames the headings alpha, beta and gamma, as powder-averaging grids have them: beta is the
/// polar angle, and whichever of the others varies is the azimuth. Throws InputError if both do.
void name_euler_angles(Table& table);

}  // namespace tdesign
