// What the attributes of a netCDF variable say, in the classic formats and in HDF5 alike.
#pragma once

#include <functional>

#include "tdesign/designs/io/files/number_type.hpp"

namespace tdesign {

/// Each part is empty if the attribute is absent or of the other kind.
struct NetcdfAttribute {
  std::vector<double> numbers;
  std::string text;
  bool is_float = false;
};
using NetcdfAttributes = std::function<NetcdfAttribute(const char* name)>;

/// A heading for the variable, from its `units` and `standard_name`; empty if they add nothing.
std::string netcdf_heading(const std::string& name, const NetcdfAttributes& attributes);

/// Makes fill values and invalid ones NaN, and applies `scale_factor` and `add_offset`. Only in a
/// netCDF file, or if they are packed, do integers have a fill value that no attribute states.
void unpack_netcdf(Array& array, const NetcdfAttributes& attributes, NumberType type, bool netcdf);

}  // namespace tdesign
