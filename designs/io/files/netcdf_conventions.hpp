// What the attributes of a netCDF variable say, in the classic formats and in HDF5 alike.
#pragma once

#include <functional>

#include "tdesign/designs/io/array.hpp"

namespace tdesign {

/// An attribute by its name. It is empty if it is absent or of the other kind.
struct NetcdfAttributes {
  std::function<std::vector<double>(const char* name)> numbers;
  std::function<std::string(const char* name)> text;
};

/// A heading for the variable, from its `units` and `standard_name`; empty if they add nothing.
std::string netcdf_heading(const std::string& name, const NetcdfAttributes& attributes);

/// Makes the fill values NaN, and applies `scale_factor` and `add_offset`. `integer_bytes` is the
/// size of a signed integer type, and 0 for any other.
void unpack_netcdf(Array& array, const NetcdfAttributes& attributes, std::size_t integer_bytes);

}  // namespace tdesign
